// The steps that link one application, in order.
import { isHandedIn } from "../graph/beans.js";
import type { Application, Bean } from "../graph/graph.js";
import type { TypeDeclaration } from "../model/declarations.js";
import type { Place } from "../model/place.js";
import { beansByName } from "./beans/bean-index.js";
import { linkCallbacks } from "./beans/callbacks.js";
import { collectBeans } from "./beans/collect.js";
import { dropScannedAspects } from "./beans/declared-aspects.js";
import { addDeclaredKeys, addImplementedClasses } from "./beans/keys.js";
import { dropSecondLife } from "./beans/passed-on.js";
import { linkLookups } from "./calls/lookups.js";
import { featuresOf } from "./features.js";
import type { ApplicationDraft } from "./hooks.js";
import { inject } from "./injection/inject.js";
import { linkerFor, type ApplicationLinker, type Linker } from "./linker.js";
import { linkNeeds } from "./resolution/needs.js";
import { decidePresence } from "./resolution/presence.js";
import { startSettingsOf } from "./start-settings.js";
import { weaverOf } from "./weaving/chains.js";
import { readAspects } from "./weaving/read-aspects.js";

function applicationOf(linker: Linker, draft: ApplicationDraft): Application {
  return {
    ...draft,
    ...startSettingsOf(linker, draft),
    isTest: linker.testFiles.has(draft.root.at.file),
    byName: beansByName(draft.beans),
    users: new Map(),
    lookups: [],
  };
}

/** Stands for a context that was made without a root, around a call at `at`. */
export function rootlessApplication(linker: Linker, at: Place): Application {
  const nothing = { key: "", name: "", folders: [], typeParameters: [], extends: [], implements: [], annotations: [] };
  const root: TypeDeclaration = { ...nothing, kind: "class", origin: "project", abstract: false, at };
  return applicationOf(linker, { root, beans: [], features: [], facts: {} });
}

/** Works out what a bean is given, and which of its methods the container calls. */
export function linkBean(linker: ApplicationLinker, bean: Bean): void {
  inject(linker, bean);
  linkCallbacks(linker, bean);
  for (const hooks of linker.hooks) hooks.bean?.(linker, bean);
}

export function linkApplication(base: Linker, root: TypeDeclaration, parent: Application | undefined): Application {
  const draft: ApplicationDraft = { root, parent, ...collectBeans(base, root), facts: {} };
  for (const hooks of base.hooks) hooks.beans?.(base, draft);
  dropScannedAspects(base, draft.beans);
  readAspects(base, draft.beans, parent);
  for (const bean of draft.beans) {
    bean.root = root.key;
    addDeclaredKeys(base.types, bean);
    addImplementedClasses(base, bean);
  }

  const application = applicationOf(base, draft);
  const linker = linkerFor(base, application);
  decidePresence(linker);
  const weave = weaverOf(linker);
  for (const bean of application.beans) {
    linkBean(linker, bean);
    dropSecondLife(bean);
    if (!isHandedIn(bean)) weave(bean);
  }
  linkNeeds(linker);
  linkLookups(linker);
  application.features.unshift(...featuresOf(linker));
  return application;
}
