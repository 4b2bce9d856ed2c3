// A library, and an application that imports it, injects it, extends it, uses its aspect and advises its beans.
import fs from "node:fs";
import path from "node:path";
import { build, fixture, temporaryFolder, writeFiles } from "../support/project.js";

export const NAME = "@acme/billing";

/** What `run()` of fixtures/billing-shop gives. */
export const JOURNALS = {
  start: ["worker started", "announced"],
  billing: ["audit low buy", "audit high #FILE", "[5 EUR]", "audit low buy", "declined 500", "refused"],
  transactions: [
    ...["begin", "clerk saw 7", "noticed 7", "begin", "signed", "commit", "commit", "clerk filed 7"],
    ...["begin", "rollback", "begin", "commit"],
    ...["begin", "commit", "rounded", "clerk read the news"],
  ],
  settings: ["gross,Band 0 8,Band 100 20,2007,VAT"],
  wiring: [
    "vat,levy,vat,vat,vat; levy,vat,toll; 3; no clock; 32",
    "post,true,Ann,EUR,first class,High Street,true",
    "(pay up!)",
    "audit courier deliver",
    "delivered",
  ],
  aspects: [
    ...["before wave Bo of 1", "returned WAVE BO", "before greet Cy of 1", "returned DEAR CY,"],
    ...["before address Ed of 1", "before greet Ed of 2", "returned DEAR DR ED", "returned DEAR DR ED"],
    ...["before ask Di of 1", "audit shelf first", "returned DI OWES [5 EUR] IN 30 DAYS", "5 visits, 1 letter"],
  ],
  close: ["worker stopped", "tray emptied"],
};

export function buildLibrary({
  files = fixture("billing-library"),
  manifest = { exports: "./dist/index.js" },
  ...settings
} = {}) {
  const library = build(files, {
    name: NAME,
    ...settings,
    manifest: { version: "1.0.0", files: ["dist"], peerDependencies: { weftly: "*" }, ...manifest },
    compilerOptions: { declaration: true, ...settings.compilerOptions },
  });
  const settingsFiles = Object.entries(files).filter(([name]) => name.endsWith(".properties"));
  writeFiles(path.join(library.folder, "dist"), Object.fromEntries(settingsFiles));
  return library;
}

/** A new project folder in which a built library is installed. */
export function withInstalled(library, name = NAME, folder = temporaryFolder()) {
  const filter = (file) => !["src", "node_modules"].includes(path.relative(library, file));
  fs.cpSync(library, path.join(folder, "node_modules", name), { recursive: true, filter });
  return folder;
}
