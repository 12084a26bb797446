import { execFileSync } from 'node:child_process';
import { buffer, text } from 'node:stream/consumers';
import test from 'ava';
import { read } from 'flintframe';
import { launch, serve } from './chromium.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const PETS = `name,age\n=1+1,3\n${MARKUP},5\n`;
const requests = [];
const faults = [];
let browser, page, site;

const settled = () => page.waitForSelector('body:not([data-state=busy])');
const cells = () => page.locator('#table td').allTextContents();
const tab = (name) => page.getByRole('tab', { name }).click();

async function begin(language, code) {
  await tab(language);
  await page.getByRole('textbox', { name: 'Query' }).fill(code);
  await page.click('#run');
}

const run = (language, code) => begin(language, code).then(settled);

test.before(async () => {
  execFileSync(process.execPath, ['playground/build.js']);
  [browser, site] = await Promise.all([launch(), serve('playground/dist')]);
  page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  page.context().on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
  page.on('pageerror', (error) => faults.push(error.message));
  await page.goto(site);
  await settled();
});

test.after.always(() => browser?.close());

test('each sample gives a table and a chart, the same in SQL and in fluent code', async (t) => {
  for (const sample of await page.locator('#samples button').all()) {
    await tab('SQL');
    await sample.click();
    await settled();
    t.false(await page.isVisible('#error'), await page.textContent('#error'));
    const fromSql = await cells();
    t.true((await page.locator('#plot :is(rect, circle)').count()) >= 12);
    await tab('DataFrame API');
    await page.click('#run');
    await settled();
    t.false(await page.isVisible('#error'), await page.textContent('#error'));
    t.deepEqual(await cells(), fromSql);
  }
});

test('a dropped file is a view, whose text stays text', async (t) => {
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new globalThis.DataTransfer();
    transfer.items.add(new File([content], 'my pets.csv'));
    return transfer;
  }, PETS);
  await page.dispatchEvent('#editor', 'drop', { dataTransfer });
  await settled();
  t.deepEqual(await cells(), ['=1+1', '3', MARKUP, '5']);
  t.is(await page.locator('main img').count(), 0);
});

test('a workbook opens, and a result is downloaded as one', async (t) => {
  const path = 'test/formats/workbooks/libreoffice.xlsx';
  await page.setInputFiles('input[type=file]', path);
  await settled();
  await run('SQL', 'SELECT * FROM libreoffice');
  t.false(await page.isVisible('#error'), await page.textContent('#error'));
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#downloads [value=excel]')]);
  const [given, written] = [read.excel(path), read.excel(await buffer(await download.createReadStream()))];
  t.deepEqual(await written.columns(), await given.columns());
  t.is((await cells()).length, (await given.count()) * (await given.columns()).length);
  t.is(await written.count(), await given.count());
});

test('the schema and the plan are shown', async (t) => {
  await run('SQL', 'SELECT name FROM my_pets WHERE age > 1');
  await tab('Schema');
  t.regex(await page.innerText('#schema'), /name: string/);
  await tab('Plan');
  t.regex(await page.innerText('#plan'), /my pets\.csv/);
  await tab('Table');
});

test('a download has its formulas escaped', async (t) => {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#downloads [value=csv]')]);
  t.regex(await text(await download.createReadStream()), /^name\n"?'=1\+1/);
});

test('an error is marked at its place', async (t) => {
  for (const [language, code, message, marked] of [
    ['SQL', 'SELECT 1;\nSELECT nmae FROM my_pets', /UNRESOLVED_COLUMN/, 'nmae'],
    ['DataFrame API', "table('my_pets').select('agge')", /UNRESOLVED_COLUMN/, 'agge'],
    ['DataFrame API', 'const n = 1;\nrange(n).selct()', /not a function/, 'selct'],
    ['DataFrame API', 'range(1)\n  .select(one two)', /SyntaxError/, 'two'],
  ]) {
    await run(language, code);
    t.regex(await page.innerText('#error'), message);
    t.is(await page.innerText('.fault'), marked);
  }
});

test('Stop ends an endless loop, and the files stay', async (t) => {
  await begin('DataFrame API', 'for (;;);');
  await page.click('#stop');
  await settled();
  await run('SQL', 'SELECT sum(age) FROM my_pets');
  t.deepEqual(await cells(), ['8']);
});

test('a function is found, and its example runs', async (t) => {
  await tab('Functions');
  await page.fill('#search', 'url_decode');
  await page.locator('.example').first().click();
  await settled();
  t.deepEqual(await cells(), ['50% off']);
});

test('bars of one x are stacked, and the negative ones hang below zero', async (t) => {
  await run('SQL', "SELECT * FROM VALUES ('a', 1), ('a', 2), ('a', -1), ('b', 3) AS bars(x, y)");
  const [one, two, below, three] = await page
    .locator('#plot rect')
    .evaluateAll((bars) => bars.map((bar) => bar.getBBox()).map(({ y, height }) => [y, y + height].map(Math.round)));
  t.deepEqual([two[1], two[0], below[0]], [one[0], three[0], one[1]]);
});

test('a link carries the query, and runs SQL but not JavaScript', async (t) => {
  const other = await browser.newPage();
  t.teardown(() => other.close());
  for (const [language, code, shown] of [
    ['DataFrame API', "table('penguins').groupBy().count()", []],
    ['SQL', "SELECT count(*), 'æ & #%+' FROM penguins", ['344', 'æ & #%+']],
  ]) {
    await run(language, code);
    await page.click('#link');
    await other.goto('about:blank');
    await other.goto(page.url());
    await other.waitForSelector('body:not([data-state=busy])', { timeout: 120_000 });
    t.is(await other.getByRole('textbox', { name: 'Query' }).innerText(), code);
    t.deepEqual(await other.locator('#table td').allTextContents(), shown);
  }
});

test('the page threw nothing, and only fetched its own files', (t) => {
  t.deepEqual(faults, []);
  t.deepEqual(
    requests.filter((request) => !request.startsWith(`GET ${site}`) || request.includes('?')),
    [],
  );
});
