/** The messages that `work` passes to `process.emitWarning`. */
export async function warningsDuring(work) {
  const [emitWarning, messages] = [process.emitWarning, []];
  process.emitWarning = (message) => void messages.push(String(message));
  try {
    await work();
    return messages;
  } finally {
    process.emitWarning = emitWarning;
  }
}
