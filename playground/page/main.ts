// Ties the page's parts together.
import type { Answer, Failure, Language, Program, View } from '../messages.js';
import samples from '../samples.js';
import { Chart } from './chart.js';
import { button, byId, html, panels, tabs } from './dom.js';
import { Editor } from './editor.js';
import { Engine } from './engine.js';
import { type Link, fragmentOf, linkIn } from './link.js';
import { type FunctionEntry, showReference } from './reference.js';
import { tableOf } from './table.js';

const engine = new Engine();
const chart = new Chart();
const views = new Map<string, View>();
const openSamples = new Set<string>();
const functions: string[] = [];
const editor = new Editor(byId('editor'), { views, functions }, () => void attempt(run));
const drafts: Record<Language, string> = { sql: '', js: '' };
const pickResult = panels('result-tabs');
const pickSide = panels('side-tabs');
const pickLanguage = tabs('languages', (value) => {
  const { language, code } = editor.program;
  if (value === language) return;
  drafts[language] = code;
  editor.program = { language: value as Language, code: drafts[value as Language] };
});
let queue = Promise.resolve();

/** Does one piece of work at a time, and shows its failure. */
function attempt(work: () => Promise<void>): Promise<void> {
  return (queue = queue.then(async () => {
    document.body.dataset.state = 'busy';
    byId('status').textContent = 'Running…';
    editor.pointAt(undefined);
    try {
      await work();
      document.body.dataset.state = 'done';
    } catch (error) {
      const { message, position } = error as Failure;
      byId('error').textContent = message;
      byId('status').textContent = '';
      editor.pointAt(position);
      document.body.dataset.state = 'failed';
    }
  }));
}

function showAnswer(answer: Answer): void {
  const { rows, hasMore, milliseconds } = answer;
  byId('table').replaceChildren(tableOf(answer));
  byId('schema').textContent = answer.schema;
  byId('plan').textContent = answer.plan;
  chart.show(answer);
  const count = `${hasMore ? 'First ' : ''}${rows.length.toLocaleString('en')} ${rows.length === 1 ? 'row' : 'rows'}`;
  byId('status').textContent = `${count} in ${Math.ceil(milliseconds).toLocaleString('en')} ms`;
}

async function run(): Promise<void> {
  showAnswer(await engine.call('run', editor.program));
}

function runProgram(program: Program): Promise<void> {
  pickLanguage(program.language);
  editor.program = program;
  return run();
}

function runDrafts(sql: string, js: string): Promise<void> {
  Object.assign(drafts, { sql, js });
  const { language } = editor.program;
  return runProgram({ language, code: drafts[language] });
}

async function addFile(file: File): Promise<string> {
  const view = await engine.addFile(file);
  views.set(view.name, view);
  const listed = [...views.values()].reverse().map(({ name, fields }) => {
    const columns = fields.map((field) =>
      html('li', {}, html('span', {}, field.name), html('small', { title: field.type }, field.type)),
    );
    return html(
      'details',
      name === view.name ? { open: '' } : {},
      html('summary', {}, name),
      html('ul', {}, ...columns),
    );
  });
  byId('views').replaceChildren(...listed);
  return view.name;
}

async function fetched(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`The site has no ${path}: it answered ${response.status}.`);
  return response;
}

async function addSample(file: string): Promise<void> {
  await addFile(new File([await (await fetched(`samples/${file}`)).blob()], file));
  openSamples.add(file);
}

async function openSample({ file, sql, js }: (typeof samples)[number]): Promise<void> {
  await addSample(file);
  await runDrafts(sql, js);
}

/** JavaScript could do more than query, so that of a link waits for its reader. */
async function openLink(link: Link): Promise<void> {
  for (const { file } of samples) if (link.samples.includes(file)) await addSample(file);
  if (link.program.language === 'sql') return runProgram(link.program);
  pickLanguage(link.program.language);
  editor.program = link.program;
  byId('status').textContent = 'This code came from a link. Read it before you press Run.';
}

async function copyLink(): Promise<void> {
  history.replaceState(null, '', fragmentOf({ program: editor.program, samples: [...openSamples] }));
  try {
    await navigator.clipboard.writeText(location.href);
    byId('status').textContent = 'Link copied';
  } catch {
    byId('status').textContent = 'The link is in the address bar';
  }
}

async function openFiles(files: readonly File[]): Promise<void> {
  let name = '';
  for (const file of files) name = await addFile(file);
  pickSide('data');
  pickResult('table');
  await runDrafts(`SELECT *\nFROM ${name}`, `table('${name}')`);
}

async function download(format: string): Promise<void> {
  const url = URL.createObjectURL(new Blob([await engine.call('download', format)]));
  const name = `result.${{ json: 'jsonl', excel: 'xlsx' }[format] ?? format}`;
  html('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
  byId('status').textContent = `Saved ${name}`;
}

function receive(list: FileList | null | undefined): void {
  const files = Array.from(list ?? []);
  if (files.length > 0) void attempt(() => openFiles(files));
}

const picker = byId('file') as HTMLInputElement;
picker.addEventListener('change', () => {
  receive(picker.files);
  picker.value = '';
});
for (const name of ['dragover', 'dragleave', 'drop'] as const) {
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dragging', name === 'dragover');
    if (name === 'drop') receive(event.dataTransfer.files);
  };
  addEventListener(name, onDrag, { capture: true });
}
byId('run').addEventListener('click', () => void attempt(run));
byId('link').addEventListener('click', () => void copyLink());
addEventListener('hashchange', () => {
  const link = linkIn(location.hash);
  if (link) void attempt(() => openLink(link));
});
byId('stop').addEventListener('click', () => engine.stop());
for (const choice of byId('downloads').querySelectorAll('button'))
  choice.addEventListener('click', () => void attempt(() => download(choice.value)));
byId('samples').append(
  ...samples.map((sample) =>
    button({}, () => attempt(() => openSample(sample)), html('b', {}, sample.title), html('small', {}, sample.credit)),
  ),
);

void attempt(async () => {
  const entries = (await (await fetched('functions.json')).json()) as FunctionEntry[];
  functions.push(...entries.map(({ name }) => name));
  showReference(entries, (example) => {
    pickResult('table');
    void attempt(() => runProgram(example));
  });
  const link = linkIn(location.hash);
  await (link ? openLink(link) : openSample(samples[0]));
});
