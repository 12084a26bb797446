import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import * as installed from 'flintframe';
import { contentOf, firstLoad, gzippedKilobytes, outputs } from '../../scripts/package/browser-bundle.js';

const MOST_KILOBYTES = 435;

const ROWS = [{ city: 'Bergen' }, { city: 'Oslo' }];
const OPTIONS = { xml: { rowTag: 'town' } };
const bytesOf = ({ createDataFrame }, format) => createDataFrame(ROWS).write.format(format).toBytes(OPTIONS[format]);

const folder = mkdtempSync(join(tmpdir(), 'flintframe-bundle-'));
let page;

test.before(async () => {
  mkdirSync(join(folder, 'bundle'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const path of Object.keys(outputs)) writeFileSync(join(folder, path), contentOf(path));
  page = await import(pathToFileURL(join(folder, 'bundle/index.js')));
});

test.after.always(() => rmSync(folder, { recursive: true }));

test(`a page's first load is at most ${MOST_KILOBYTES} kB gzipped`, (t) => {
  const size = gzippedKilobytes(firstLoad);
  t.true(size <= MOST_KILOBYTES, `It is ${size} kB. Load what is big and rare on first use.`);
});

test.serial('with only the first load, CSV, JSON, Avro, Arrow tables and to_xml need no waiting', async (t) => {
  const avro = await installed.createDataFrame(ROWS).write.format('avro').toBytes({ compression: 'none' });
  t.deepEqual(page.read.format('avro').load(avro).collectSync(), ROWS);
  t.deepEqual(page.read.csv(await bytesOf(installed, 'csv')).collectSync(), ROWS);
  t.deepEqual(page.read.json(await bytesOf(installed, 'json')).collectSync(), ROWS);
  t.deepEqual(page.fromArrow(await installed.createDataFrame(ROWS).toArrow()).collectSync(), ROWS);
  const [{ text }] = page.createDataFrame(ROWS).selectExpr('to_xml(struct(city)) AS text').collectSync();
  t.regex(text, /<city>Bergen<\/city>/);
});

for (const format of ['csv', 'json', 'arrow', 'xml']) {
  test.serial(`a page loads what it needs to write and read ${format}`, async (t) => {
    const bytes = await bytesOf(page, format);
    const reading = () =>
      page.read
        .format(format)
        .options({ ...OPTIONS[format] })
        .load(bytes);
    t.deepEqual(await reading().collect(), ROWS);
    t.deepEqual(reading().collectSync(), ROWS);
  });
}
