// Talks to a real tsserver, as an editor does.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";

function locationIn(text, index) {
  const lines = text.slice(0, index).split("\n");
  return { line: lines.length, offset: lines.at(-1).length + 1 };
}

/** `typescript` is the package's folder. Files are named from `folder`. */
export function startEditor(typescript, folder, ...flags) {
  const logFile = path.join(folder, "tsserver.log");
  const args = ["--useNodeIpc", "--disableAutomaticTypingAcquisition", "--logFile", logFile, ...flags];
  const server = fork(path.join(typescript, "lib/tsserver.js"), [...args, "--logVerbosity", "normal"], {
    execArgv: [],
  });
  const waiting = new Map();
  server.on("message", (answer) => waiting.get(answer.request_seq)?.(answer));
  server.on("exit", () => waiting.forEach((settle) => settle({ success: false, message: "tsserver has ended" })));

  async function ask(command, args) {
    const seq = waiting.size + 1;
    server.send({ seq, type: "request", command, arguments: args });
    const { success, message, body } = await new Promise((resolve) => waiting.set(seq, resolve));
    if (!success) throw new Error(message);
    return body;
  }

  const texts = new Map();
  const fileOf = (name) => path.resolve(folder, name).replaceAll(path.sep, "/");

  /** Gives a file this text, without saving it. */
  async function type(name, text = fs.readFileSync(fileOf(name), "utf8")) {
    const [file, old] = [fileOf(name), texts.get(fileOf(name))];
    texts.set(file, text);
    if (old === undefined) return ask("updateOpen", { openFiles: [{ file, fileContent: text }] });
    const change = { start: locationIn(old, 0), end: locationIn(old, old.length), newText: text };
    return ask("updateOpen", { changedFiles: [{ fileName: file, textChanges: [change] }] });
  }

  async function opened(name) {
    if (!texts.has(fileOf(name))) await type(name);
    return fileOf(name);
  }

  return {
    ask,
    type,
    log: () => fs.readFileSync(logFile, "utf8"),
    diagnostics: async (name) => ask("semanticDiagnosticsSync", { file: await opened(name) }),
    /** The hover at the start of the first `words` in a file. */
    async hover(name, words) {
      const file = await opened(name);
      return ask("quickinfo", { file, ...locationIn(texts.get(file), texts.get(file).indexOf(words)) });
    },
    fixes(name, { start, end, code }) {
      const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
      return ask("getCodeFixes", { file: fileOf(name), ...range, errorCodes: [code] });
    },
    /** Returns the changed file's new text. */
    async apply({ changes: [{ fileName, textChanges }] }) {
      let text = texts.get(await opened(fileName));
      for (const { start, newText } of textChanges.toReversed()) {
        const lines = text.split("\n");
        const line = lines[start.line - 1];
        text = lines
          .with(start.line - 1, line.slice(0, start.offset - 1) + newText + line.slice(start.offset - 1))
          .join("\n");
      }
      await type(fileName, text);
      return text;
    },
    async stop() {
      if (server.kill()) await once(server, "exit");
    },
  };
}
