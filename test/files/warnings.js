/** Runs something that does not wait, and gives its result and the warnings that it raised. */
export function withWarnings(run) {
  const { emitWarning } = process;
  const warnings = [];
  process.emitWarning = (message) => warnings.push(message);
  try {
    return { result: run(), warnings };
  } finally {
    process.emitWarning = emitWarning;
  }
}

const VALUE = String.raw`true|false|\d+|'(?:[^'\\]|\\.)*'|\[.*?'\]`;

function valueOf(literal) {
  if (literal.startsWith('[')) return literal.match(/'(?:[^'\\]|\\.)*'/g).map(valueOf);
  return literal.startsWith("'") ? literal.slice(1, -1).replaceAll('\\\\', '\\') : JSON.parse(literal);
}

/** The first value that a message offers for each of the named options. */
export function adviceOf(message, names) {
  return Object.fromEntries(names.map((name) => [name, valueOf(new RegExp(`${name}: (${VALUE})`).exec(message)[1])]));
}
