// Asks real Spark again, and writes its answers into the given files of cases, function definitions or guides.
// Usage: npm run record -- test/cases/sql/join.jsonl functions/string/trim.ts docs/json-paths.md
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EXAMPLE, exampleCode } from '../../scripts/reference/comments.js';
import { VIEWS } from '../support/cases.js';
import { tableExamples, withResults } from '../support/example-tables.js';
import { resultText } from '../support/examples.js';
import { toPython } from './python.js';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const folder = execFileSync(beside('install.sh'), { encoding: 'utf8' }).trim();

function ask(cases) {
  const questions = cases.map(({ sql, js, conf = {}, setup = [], lenient = false }) => {
    const views = [...VIEWS.keys()].filter((name) => new RegExp(`\\b${name}\\b`, 'i').test(`${sql ?? js} ${setup}`));
    const python = toPython(js ?? `sql(${JSON.stringify(sql)})`, views);
    return JSON.stringify({ python, conf, views, lenient, setup: [...views.map((name) => VIEWS.get(name)), ...setup] });
  });
  const env = { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', TZ: 'UTC', PATH: `${folder}/bin:${process.env.PATH}` };
  const options = { input: questions.join('\n'), env, encoding: 'utf8', maxBuffer: Infinity };
  const answers = execFileSync(`${folder}/bin/python`, [beside('answer.py')], options)
    .trim()
    .split('\n');
  return answers.map((line) => JSON.parse(line));
}

/** A case that had types and no rows or names keeps it so: those vary from run to run. */
function recordCases(text) {
  const cases = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const lines = ask(cases).map((answer, index) => {
    const { id, sql, js, conf, setup, ordered, ...before } = cases[index];
    if (before.types) for (const key of ['names', 'rows']) if (!before[key]) delete answer[key];
    return JSON.stringify({ id, sql, js, conf, setup, ...answer, ordered });
  });
  return `${lines.join('\n')}\n`;
}

function recordExamples(text) {
  const isRecorded = ({ result }) => !/^(varies$|ours: |prints )/.test(result);
  const examples = [...text.matchAll(EXAMPLE)].map(({ groups }) => groups).filter(isRecorded);
  const answers =
    examples.length > 0 ? ask(examples.map(({ code }) => ({ js: exampleCode(code), lenient: true }))) : [];
  return text.replace(EXAMPLE, (line, lead, code, result) => {
    if (!isRecorded({ result })) return line;
    const { rows, value, error } = answers.shift();
    if (error && result && !result.startsWith('fails with ')) {
      console.warn(`Left as it is, since this Spark fails with ${error}: ${code}`);
      return line;
    }
    return `${lead}${code} // ${error ? `fails with ${error}` : rows ? resultText(rows) : JSON.stringify(value)}`;
  });
}

const RECORDERS = {
  '.jsonl': recordCases,
  '.ts': recordExamples,
  '.md': (text) => withResults(text, ask(tableExamples(text))),
};

for (const file of process.argv.slice(2)) {
  writeFileSync(file, RECORDERS[extname(file)](readFileSync(file, 'utf8')));
}
