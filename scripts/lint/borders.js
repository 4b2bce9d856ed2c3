// The borders of docs/architecture.md. `from` and `to` are regular expressions for the start of a path or a package.

/** The folders of the transformer that each may import. */
export const MAY_IMPORT = {
  model: [],
  messages: ["model"],
  syntax: [],
  pointcut: ["model", "messages"],
  scan: ["model", "messages", "syntax", "pointcut"],
  graph: ["model", "pointcut"],
  link: ["model", "messages", "pointcut", "graph"],
  check: ["model", "messages", "pointcut", "graph"],
  lower: ["model", "graph"],
  emit: ["model", "syntax", "lower"],
  inspect: ["model", "messages", "pointcut", "graph"],
};

/** The folders of the runtime that any application may load. Each other folder is an optional part. */
export const ALWAYS_LOADED = ["core", "context", "features", "weaving", "environment", "decorators", "text"];

const anyOf = (names) => `(${names.join("|")})`;
const COMPILER = "(typescript|ts-morph)$";
const EXTENSION = "transformer/extensions/[^/]+/";
const alwaysLoaded = `runtime/(${anyOf(ALWAYS_LOADED)}/|[^/]+$)`;

export const BORDERS = [
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    from: `transformer/${folder}/`,
    to: `transformer/(?!${anyOf([folder, ...allowed])}/|(once|own-package|options)\\.ts)`,
    why: `Of the transformer, ${folder}/ imports ${allowed.join(", ") || "nothing else"}.`,
  })),
  {
    from: "transformer/extensions/",
    to: "transformer/(emit|inspect|hosts)/",
    why: "An extension imports none of emit, inspect and hosts.",
  },
  {
    from: `${EXTENSION}(?!scan[./])`,
    to: `(transformer/(scan|syntax)/|${COMPILER})`,
    why: "In an extension, only scan.ts and scan/ touch the compiler.",
  },
  { from: `${EXTENSION}(?!lower[./])`, to: "transformer/lower/", why: "In an extension, only lower.ts builds code." },
  { from: `${EXTENSION}rules[./]`, to: "transformer/link/", why: "A rule reads the graph, and links nothing." },
  {
    from: "transformer/(?!link/)",
    to: "runtime/core/choose",
    types: true,
    why: "Only link/ chooses among candidates.",
  },
  {
    from: "transformer/(model|messages|pointcut|graph|link|check|lower|inspect)/",
    to: COMPILER,
    why: "Only scan, syntax, emit and hosts touch the compiler's API.",
  },
  { from: "transformer/", to: COMPILER, types: true, why: "Take `ts` as a parameter." },

  { from: "runtime/", to: "transformer/", why: "The runtime never imports the transformer." },
  { from: "runtime/core/", to: "(?!runtime/core/|node:)", why: "The core imports nothing above it." },
  { from: alwaysLoaded, to: "(?!runtime/|node:)", why: "What any application may load has no dependencies." },
  { from: alwaysLoaded, to: "node:", types: true, why: "What any application may load runs without Node's modules." },
  {
    from: alwaysLoaded,
    to: `runtime/(?!${anyOf(ALWAYS_LOADED)}/)[^/]+/`,
    types: true,
    why: "An application that does not use an optional part never loads it.",
  },
];
