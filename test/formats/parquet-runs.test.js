// The decoder's ways through a page of runs, against the numbers that were encoded.
import test from 'ava';
import fc from 'fast-check';
import { importSource } from '../support/source.js';

const { RunDecoder, encodeRuns } = await importSource(
  'lib/formats/parquet/read/runs.ts',
  'lib/formats/parquet/write/runs.ts',
);

const STRETCHES = fc.array(fc.tuple(fc.nat(2 ** 24), fc.constantFrom(1, 1, 1, 1, 3, 70)), {
  minLength: 1,
  maxLength: 200,
  size: 'max',
});
const STEPS = fc.array(
  fc.tuple(fc.constantFrom('read', 'pick', 'skip', 'markZeros'), fc.integer({ min: 1, max: 90 })),
  { minLength: 1 },
);

test('reading, picking, skipping and marking agree, from any place and at any width', (t) => {
  const property = fc.property(
    fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 24 })),
    STRETCHES,
    STEPS,
    (width, stretches, steps) => {
      const numbers = Int32Array.from(stretches.flatMap(([number, count]) => Array(count).fill(number % 2 ** width)));
      const decoder = new RunDecoder(encodeRuns(numbers, width), width, 2 ** width - 1);
      for (let [at, step] = [0, 0]; at < numbers.length; step++) {
        const [action, most] = steps[step % steps.length];
        const next = numbers.slice(at, (at += most));
        const given = new Int32Array(next.length);
        if (action === 'skip') decoder.skip(next.length);
        else if (action === 'pick') {
          const places = next.map((_, place) => place).filter((place) => place % 3 === 1);
          decoder.pick(given, next.length, places, places.length);
          t.is(given.subarray(0, places.length).join(), places.map((place) => next[place]).join());
        } else if (action === 'markZeros' && width === 1) {
          const marks = new Uint8Array(next.length);
          t.is(decoder.markZeros(marks), next.filter((bit) => bit === 0).length);
          t.is(marks.join(), next.map((bit) => bit ^ 1).join());
        } else {
          decoder.read(given, 0, next.length);
          t.is(given.join(), next.join());
        }
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a number above the greatest fails, wherever it is', (t) => {
  for (let place = 0; place < 40; place++) {
    const numbers = Int32Array.from({ length: 40 }, (_, at) => (at === place ? 6 : at % 5));
    t.throws(() => new RunDecoder(encodeRuns(numbers, 3), 3, 5).read(numbers, 0, 40), { instanceOf: RangeError });
  }
});
