// Settings: `@Value`, `@ConfigurationProperties`, `@PropertySource`, and the beans that read resources and messages.
import type { Shape } from "../../../runtime/environment/shape.js";
import type { Extension } from "../../extension.js";
import { BEAN, CLASS, SLOT } from "../../model/decorators.js";
import type { TypeKey } from "../../model/types.js";
import { addDefaultBeans } from "./default-beans.js";
import { settingsFeatures } from "./features.js";
import { idleConfiguration } from "./idle-configuration.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import type { PropertyFiles } from "./property-sources.js";
import { bindSettings, settingsArgument, type BoundField, type BoundSettings } from "./settings-beans.js";
import type { Converted } from "./shapes.js";
import { warnOfUnreadFiles } from "./unread-files.js";
import { value } from "./value.js";

declare module "../../graph/graph.js" {
  interface SupplyKinds {
    setting: { expression: string; shape: Shape<TypeKey>; name: string; optional: boolean };
    /** A constructor parameter of a `@ConfigurationProperties` class. */
    "setting-below": { prefix: string; field: BoundField };
  }
  interface FeatureKinds {
    "property-sources": { rootFile: string; sources: readonly PropertyFiles[] };
    /** Each list is a bean's name, then the keys that it requires. */
    "required-properties": { required: readonly (readonly string[])[]; converted: Converted };
  }
  interface BeanFacts {
    settings: BoundSettings;
    /** It is Weftly's default bean of this type, for the root in `rootFile`. */
    standard: { readonly type: TypeKey; readonly rootFile: string };
    /** Types that it asks for in ways that its class does not show. Another extension may set them. */
    asksFor: readonly TypeKey[];
  }
  interface ApplicationFacts {
    converted: Converted;
    /** The locations of settings that it reads without `@PropertySource`. Another extension may set them. */
    otherSettingsFiles: string[];
  }
}

export const config: Extension = {
  decorators: {
    Value: { on: SLOT, makes: "injection" },
    PropertySource: CLASS,
    RequiredProperties: CLASS,
    ConfigurationProperties: { ...BEAN, makes: "bean" },
  },
  messages,
  scan: { calls: ["getMessage", "getResource"] },
  link: {
    beans: addDefaultBeans,
    injections: [value, settingsArgument],
    bean: bindSettings,
    features: settingsFeatures,
    finish: warnOfUnreadFiles,
  },
  rules: [idleConfiguration],
  lower: lowerings,
};
