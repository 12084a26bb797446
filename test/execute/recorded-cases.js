// Runs the recorded cases under settings that make small tables take the paths of large ones, or forbid generated code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Session } from 'flintframe';
import { CASES, caseFiles, differenceOn, readCases } from '../support/cases.js';
import { leaveMorselsToWorkers, seen } from '../support/workers.js';

const TINY = { 'flintframe.morselRows': 2, 'flintframe.batchSize': 3, 'flintframe.codegen.minRows': 4 };
const MODES = {
  closures: { 'flintframe.codegen.enabled': false },
  one: { ...TINY, 'flintframe.threads': 1 },
  two: { ...TINY, 'flintframe.threads': 2 },
  eight: { ...TINY, 'flintframe.threads': 8 },
  spill: { 'flintframe.batchSize': 2, 'flintframe.memory.limit': 1 },
  both: { ...TINY, 'flintframe.threads': 2, 'flintframe.memory.limit': 600 },
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { files: { type: 'string', default: '' } },
});
const known = new Set(Object.values(JSON.parse(readFileSync(join(CASES, 'differences.json'), 'utf8'))).flat());
const files = caseFiles().filter((file) => new RegExp(values.files).test(file));

leaveMorselsToWorkers(30);
let [passed, failed] = [0, 0];
for (const mode of positionals) {
  const conf = MODES[mode];
  Object.assign(seen, { results: 0, spillFolders: 0 });
  for (const recorded of files.flatMap(readCases)) {
    if (known.has(recorded.id)) continue;
    const difference = await differenceOn(new Session({ conf }), recorded);
    if (difference) console.log(`${mode} ${recorded.id} ${recorded.sql ?? recorded.js}: ${difference}`);
    if (difference) failed++;
    else passed++;
  }
  console.log(`${mode}: ${seen.results} results from workers, ${seen.spillFolders} queries with a spill folder`);
  if (conf['flintframe.threads'] > 1 && seen.results === 0) failed++;
  if (conf['flintframe.memory.limit'] && seen.spillFolders === 0) failed++;
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
