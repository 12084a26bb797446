// Runs the examples of doc comments.
import { compileFunction } from 'node:vm';

/** The value of an example's last statement, with the names of `scope` in reach. */
export function evaluateExample(code, scope) {
  const start = code.lastIndexOf(';\n') + 1;
  const body = `${code.slice(0, start)} return (${code.slice(start)});`;
  return compileFunction(body, Object.keys(scope))(...Object.values(scope));
}

/** Rows as an example shows them: `(a, b); (c, d)`. */
export function resultText(rows) {
  const rowText = (cells) => (cells.length > 1 ? `(${cells.join(', ')})` : cells[0]);
  return rows.map((row) => rowText(row.map((cell) => cell ?? 'NULL'))).join('; ');
}
