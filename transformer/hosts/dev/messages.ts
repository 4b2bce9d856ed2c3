// What `weftly dev` and the program that it runs tell each other.

/** `start` says that the project is compiled, and `stop` asks the program to close its contexts and end. */
export type Order = { readonly weftly: "start" | "stop" };

/** The program looked for this file as a resource. */
export type Report = { readonly weftly: "resource"; readonly file: string };

/** Set in the environment of the program, and not of the processes that it starts in turn. */
export const DEV_MARK = "WEFTLY_DEV_PROGRAM";
