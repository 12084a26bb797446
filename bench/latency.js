// What small work costs: starting up, and planning and running a query of three steps on 100 rows.
import { execFileSync } from 'node:child_process';
import { col, createDataFrame, functions as F } from '../dist/index.js';
import { median } from './statistics.js';

const FIRST_QUERY = `
  import { range } from ${JSON.stringify(import.meta.resolve('../dist/index.js'))};
  await range(100).where('id > 10').selectExpr('sum(id)').collect();`;

async function medianMilliseconds(runs, work) {
  const times = [];
  while (times.length < runs) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times);
}

const started = (program) =>
  medianMilliseconds(15, () => execFileSync(process.execPath, ['--input-type=module', '--eval', program]));
console.log(
  `Import and a first query: ${((await started(FIRST_QUERY)) - (await started(''))).toFixed(0)} ms more than bare Node`,
);

const rows = createDataFrame(Array.from({ length: 100 }, (_, id) => ({ key: `k${id % 7}`, value: id })));
const small = () => rows.where(col('value').gt(10)).groupBy('key').agg(F.sum('value')).orderBy('key').collect();
console.log(`Filter, group and sort 100 rows: ${(await medianMilliseconds(2000, small)).toFixed(2)} ms, warm`);
