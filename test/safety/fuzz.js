// What the fuzz tests share. FUZZ_SEED gives other inputs, and FUZZ_SCALE that many times more of them.
// FUZZ_TRACE names a file that gets each input before it runs, to find one that hangs.
import { appendFileSync, readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { Session, SparkError } from 'flintframe';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const scale = Number(process.env.FUZZ_SCALE ?? 1);
const CASES = new URL('../cases/', import.meta.url);

export const sample = (arbitrary, count) =>
  fc.sample(arbitrary, { seed, numRuns: Math.ceil(count * scale), unbiased: true });

export const oneOf = (values) => fc.nat(values.length - 1).map((index) => values[index]);

/** A Session that reaches no file, and whose low limits keep extreme arguments quick. */
export function fuzzSession(conf = {}) {
  const limits = { 'flintframe.limit.valueSize': 100_000, 'flintframe.memory.limit': '32m' };
  return new Session({ allowFileAccess: false, conf: { ...limits, ...conf } });
}

/** The SQL of the recorded cases in some folders. */
export function recordedStatements(...folders) {
  return folders
    .flatMap((folder) => readdirSync(new URL(folder, CASES)).map((name) => new URL(`${folder}/${name}`, CASES)))
    .flatMap((file) => readFileSync(file, 'utf8').trim().split('\n'))
    .flatMap((line) => JSON.parse(line).sql ?? []);
}

export const tableStatements = () =>
  readFileSync(new URL('tables.sql', CASES), 'utf8')
    .split(/;\s*\n/)
    .filter((text) => text.trim());

const EDITS = [
  (items, at, extra) => items.toSpliced(at, 1, extra),
  (items, at, extra) => items.toSpliced(at, 1, extra),
  (items, at, extra) => items.toSpliced(at, 0, extra),
  (items, at) => items.toSpliced(at, 1),
  (items, at) => items.slice(0, at + 1),
  (items, at, _, other) => items.toSpliced(at, 1, ...items.slice(other, other + 1)),
  (items, at, _, other) => items.toSpliced(at, 0, ...items.slice(other, other + 4)),
];

/** One of the lists, after a few edits that may bring in one of the `extras`. */
export function mutated(lists, extras) {
  const edits = fc.array(fc.tuple(oneOf(EDITS), fc.nat(), oneOf(extras), fc.nat()), { minLength: 1, maxLength: 2 });
  return fc
    .tuple(oneOf(lists), edits)
    .map(([list, chosen]) =>
      chosen.reduce(
        (items, [edit, at, extra, other]) => edit(items, at % (items.length || 1), extra, other % (items.length || 1)),
        list,
      ),
    );
}

const ODD_TEXT = [
  ...'\'"`\\/()[]{}<>,.:;$%#*+-?|^&=@ \n\r\t09eé😀\0\ud800',
  '99999999999999999999',
  '2147483648',
  '__proto__',
  'constructor',
];

export const mutatedText = (texts) =>
  mutated(
    texts.map((text) => [...text]),
    ODD_TEXT,
  ).map((parts) => parts.join(''));

/** Each distinct failure that is not a plain SparkError, with the first input that gave it. */
export async function faultsOf(inputs, attempt) {
  const faults = new Map();
  for (const input of inputs) {
    if (process.env.FUZZ_TRACE) appendFileSync(process.env.FUZZ_TRACE, `${Date.now()} ${JSON.stringify(input)}\n`);
    try {
      await attempt(input);
    } catch (error) {
      if (error instanceof SparkError && error.condition !== 'INTERNAL_ERROR') continue;
      const { message, stack } = error.cause ?? error;
      const place = /^ +at (.*)/m.exec(stack)?.[1];
      if (!faults.has(place)) faults.set(place, `${message} at ${place} for ${JSON.stringify(input).slice(0, 500)}`);
    }
  }
  return [...faults.values()];
}
