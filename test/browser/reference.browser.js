// Builds the reference, and reads it as a visitor would.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { functions } from 'flintframe';
import { launch, serve } from './chromium.js';

const FOLDER = 'docs/api';
execFileSync('npm', ['run', 'docs'], { stdio: 'inherit' });

const browser = await launch();
const site = await serve(FOLDER);
const page = await browser.newPage();
test.after.always(() => browser.close());

const follow = (name) => page.locator('.col-content').getByRole('link', { name }).first().click();
const texts = (selector) => page.locator(selector).allInnerTexts();

test.serial('the home page leads to a family, a function and the guide to its patterns', async (t) => {
  await page.goto(site);
  await follow('Dates and times');
  await follow('date_format');
  await page.waitForSelector('.function');
  t.deepEqual(await texts('.signature dd'), ['F.date_format(timestamp, pattern)', 'date_format(timestamp, pattern)']);
  t.deepEqual(await texts('.parameters .type'), ['TIMESTAMP', 'STRING']);
  t.deepEqual(await texts('.example td'), ['17 Aug 2031, 21:04', 'NULL', 'Sunday 17 Aug 2031']);
  await follow('datetime pattern');
  await page.waitForURL('**/datetime-patterns.html');
});

test.serial('the guide that the home page offers is the first of the manual', async (t) => {
  await page.goto(site);
  t.regex(await page.getByRole('link', { name: 'Read the guide' }).getAttribute('href'), /dataframe/);
});

test.serial('the search finds a function', async (t) => {
  await page.goto(site);
  await page.click('#tsd-search-trigger');
  await page.waitForFunction(() => globalThis.searchData);
  await page.locator('#tsd-search-input').pressSequentially('levenshtein', { delay: 100 });
  await page.locator('#tsd-search-results a').first().click();
  await page.waitForSelector('.function');
  t.deepEqual(await texts('h1'), ['levenshtein']);
});

test("every function has a page, none shows the compiler's types, and every link leads somewhere", (t) => {
  const pages = readdirSync(FOLDER, { recursive: true })
    .filter((name) => name.endsWith('.html'))
    .map((name) => ({ name, html: readFileSync(join(FOLDER, name), 'utf8') }));
  const ofFunctions = pages.filter(({ html }) => html.includes('class="tsd-typography function"'));
  t.is(ofFunctions.length, Object.keys(functions).length);
  for (const { name, html } of ofFunctions) t.notRegex(html, /PlainFunction|args_0|undefined\.|\{@link/, name);
  const broken = pages.flatMap(({ name, html }) =>
    [...html.matchAll(/ href="(?!\w+:)([^"#]+)/g)]
      .filter(([, path]) => !existsSync(join(FOLDER, dirname(name), path)))
      .map(([, path]) => `${name}: ${path}`),
  );
  t.deepEqual(broken, []);
});
