// The recorded cases of the fluent API, on the server.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { connect } from 'flintframe/connect';
import { caseFiles, differenceOn, readCases } from '../support/cases.js';
import { IS_NEWER, REMOTE } from './support.js';

/** The ids of the cases where a server answers differently from the Spark that they were recorded on, by reason. */
const known = new Set(
  Object.values(JSON.parse(readFileSync(new URL('differences.json', import.meta.url), 'utf8'))).flat(),
);

const isFluent = (file) => /^(dataframe|functions.fluent)/.test(file) || (IS_NEWER && file.startsWith('newer'));

for (const file of caseFiles().filter(isFluent)) {
  test(file, async (t) => {
    const faults = [];
    const shared = await connect(REMOTE);
    for (const recorded of readCases(file).filter(({ js }) => js)) {
      const spark = recorded.conf || recorded.setup ? await connect(REMOTE) : shared;
      const difference = await differenceOn(spark, recorded);
      if (spark !== shared) await spark.close();
      if (known.has(recorded.id) !== Boolean(difference)) faults.push(`${recorded.id}: ${difference ?? 'now agrees'}`);
    }
    await shared.close();
    t.deepEqual(faults, []);
  });
}
