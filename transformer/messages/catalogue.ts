import * as advice from "./advice.js";
import * as aspects from "./aspects.js";
import * as beans from "./beans.js";
import * as config from "./config.js";
import type { Entry } from "./finding.js";
import * as generics from "./generics.js";
import { hostMessages } from "./hosts.js";
import * as libraries from "./libraries.js";
import * as noEffect from "./no-effect.js";
import * as proxies from "./proxies.js";
import * as web from "./web.js";
import * as wiring from "./wiring.js";
import * as transactions from "./transactions.js";
import { xmlMessages } from "./xml.js";

// One file of messages for each area, each with a range of a hundred codes.
const areas: readonly Record<string, { entry: Entry }>[] = [
  beans,
  config,
  wiring,
  noEffect,
  generics,
  aspects,
  advice,
  hostMessages,
  libraries,
  proxies,
  transactions,
  xmlMessages,
  web,
];

/** Every diagnostic, by code. */
export const catalogue: readonly Entry[] = areas
  .flatMap((area) => Object.values(area).map(({ entry }) => entry))
  .sort((a, b) => a.code - b.code);
