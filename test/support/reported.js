// Notes which diagnostics the tests have seen reported, for every-diagnostic.js. In a run of single files it does nothing.
import fs from "node:fs";

/** The variable that names the file to which every process of a run appends the codes that it saw. */
export const REPORTED_FILE = "WEFTLY_TEST_REPORTED";

function note(codes) {
  const file = process.env[REPORTED_FILE];
  if (file && codes.length > 0) fs.appendFileSync(file, `${codes.join("\n")}\n`);
}

export function noteFindings(findings) {
  note(findings.map(({ code }) => code));
}

/** For what a compiler or bundler printed. Returns the same text. */
export function notePrinted(text) {
  note([...text.matchAll(/\bTS(77\d{3}):/g)].map(([, code]) => code));
  return text;
}
