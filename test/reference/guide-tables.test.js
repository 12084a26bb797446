import { readFileSync } from 'node:fs';
import test from 'ava';
import { SparkError, sql } from 'flintframe';
import { asText } from '../support/cases.js';
import { resultCell, tableExamples } from '../support/example-tables.js';

async function answerTo(query) {
  try {
    return await asText(sql(query));
  } catch (error) {
    if (error instanceof SparkError) return { error };
    throw error;
  }
}

for (const guide of ['datetime-patterns', 'number-formats', 'json-paths']) {
  test(`the tables of docs/${guide}.md show what comes out`, async (t) => {
    const examples = tableExamples(readFileSync(`docs/${guide}.md`, 'utf8'));
    t.true(examples.length > 10);
    for (const example of examples) t.is(resultCell(await answerTo(example.sql)), example.shown, example.sql);
  });
}
