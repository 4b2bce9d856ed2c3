import { createContext } from "weftly";
import { Bank } from "./app.js";
import { HttpServer } from "./server.js";

// On SIGTERM or SIGINT: running jobs and requests finish, and then the database is closed.
const context = await createContext(Bank, { shutdownHook: true });
console.log(`Listening on ${context.getBean(HttpServer).url}`);
