// Times each scalar function on a column, and lists the slowest: node bench/functions.js [rows] [pattern]
// A function's example supplies its arguments, of which the first becomes a column.
import { Session } from '../dist/index.js';
import { EXAMPLE, docComments } from '../test/support/examples.js';

const [rows = 1_000_000, pattern = ''] = process.argv.slice(2);
const SLOWEST = 40;
const SIMPLE_CALL = /^sql`SELECT (\w+)\(((?:'[^']*'|[^,()']|\([^()]*\))+)(.*)\)`$/;
const session = new Session();
const timings = [];

for (const [name, comment] of docComments()) {
  const [, called, first, rest] = SIMPLE_CALL.exec(new RegExp(EXAMPLE).exec(comment)?.groups.code ?? '') ?? [];
  if (called !== name || / FROM VALUES/.test(rest) || !new RegExp(pattern).test(name)) continue;
  try {
    // Two branches keep the optimiser from folding the call.
    const column = session.range(Number(rows)).selectExpr(`if(id >= 0, ${first}, NULL) AS first`);
    const query = (await column.localCheckpoint()).selectExpr(`count(${name}(first${rest}))`);
    const start = performance.now();
    await query.collect();
    timings.push({ name, nanoseconds: Math.round(((performance.now() - start) * 1e6) / rows) });
  } catch {
    // Its first argument must be a constant, or it is no scalar function.
  }
}

timings.sort((left, right) => right.nanoseconds - left.nanoseconds);
console.table(timings.slice(0, SLOWEST));
console.log(`The median of ${timings.length} functions takes ${timings[timings.length >> 1].nanoseconds} ns a value.`);
