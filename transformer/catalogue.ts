import * as advice from "./messages/advice.js";
import * as aspects from "./messages/aspects.js";
import * as beans from "./messages/beans.js";
import * as config from "./extensions/config/messages.js";
import type { Entry } from "./messages/finding.js";
import * as generics from "./messages/generics.js";
import { hostMessages } from "./messages/hosts.js";
import * as libraries from "./messages/libraries.js";
import * as noEffect from "./messages/no-effect.js";
import * as proxies from "./extensions/proxy/messages.js";
import * as web from "./messages/web.js";
import * as wiring from "./messages/wiring.js";
import * as transactions from "./extensions/tx/messages.js";
import { xmlMessages } from "./extensions/xml/messages.js";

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
