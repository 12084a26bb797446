import test from 'ava';
import fc from 'fast-check';
import { oneOf, sample } from '../safety/fuzz.js';
import { importSource } from '../support/source.js';

const { TextReader, decodeUtf8, repairedTexts } = await importSource(
  'lib/vector/text-reader.ts',
  'lib/values/text/utf8.ts',
);

const ASCII = ['a', 'bcd', '\0', 'a longer stretch'];
const WIDE = [...ASCII, 'é', '外', '😀', '\ufeff'];

for (const [name, pieces] of Object.entries({
  ASCII,
  valid: WIDE,
  invalid: [...WIDE, '\ufffd', [0xc3], [0xa9], [0xf0, 0x9f]],
})) {
  test(`a window of ${name} text gives what each row gives alone`, (t) => {
    const rows = sample(fc.array(oneOf(pieces), { maxLength: 4 }), 3000).map((row) =>
      Buffer.concat(row.map((piece) => Buffer.from(piece))),
    );
    for (const gap of [[], [7, 0, 0, 0], [0xc3], new Array(20).fill(0)]) {
      const [values, ends] = [new Int32Array(rows.length), new Int32Array(rows.length)];
      rows.forEach((row, at) => (ends[at] = (values[at] = (ends[at - 1] ?? 0) + gap.length) + row.length));
      const bytes = Buffer.concat(rows.flatMap((row) => [Buffer.from(gap), row]));
      const vector = { layout: 'utf8', values, ends, nulls: null, bytes };
      const reader = new TextReader(vector);
      t.true(rows.every((row, at) => reader.at(at) === decodeUtf8(row)));
      t.true(repairedTexts(vector).every((text, at) => text === rows[at].toString()));
    }
  });
}
