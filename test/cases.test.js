// The answers that were recorded from Spark, with generated loops. `npm run test:closures` runs them without.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Session } from 'flintframe';
import { CASES, caseFiles, differenceOn, readCases } from './support/cases.js';

/** The ids of the cases where we differ from Spark, under the reason. */
const known = new Set(Object.values(JSON.parse(readFileSync(join(CASES, 'differences.json'), 'utf8'))).flat());

// A known difference that has gone fails too, so that the list stays true.
for (const file of caseFiles()) {
  test.serial(file, async (t) => {
    const faults = [];
    for (const recorded of readCases(file)) {
      const difference = await differenceOn(new Session({ conf: { 'flintframe.codegen.minRows': 1 } }), recorded);
      if (known.has(recorded.id) === Boolean(difference)) continue;
      faults.push(`${recorded.id ?? ''} ${recorded.sql ?? recorded.js}: ${difference ?? 'now agrees'}`);
    }
    t.deepEqual(faults, []);
  });
}
