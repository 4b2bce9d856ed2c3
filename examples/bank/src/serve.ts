import { createContext } from "weftly";
import { Bank } from "./app.js";
import { HttpServer } from "./server.js";

// On SIGTERM or SIGINT: the server finishes its requests, and then the database is closed.
const context = await createContext(Bank, { shutdownHook: true });
console.log(`Listening on ${context.getBean(HttpServer).url}`);
