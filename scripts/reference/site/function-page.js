import { code, documentTitled, functionsOf, h, heading, nameList, prose } from './markup.js';

const ORIGINS = {
  spark: 'Spark gives the same values.',
  ours: 'Not checked against Spark, which has no such call.',
  varies: 'The values change from run to run, or from place to place.',
};

function signature({ name, parameters, usages }) {
  const list = parameters.flatMap(({ name, optional, rest }, index) => [
    index > 0 && ', ',
    h('var', null, `${rest ? '...' : ''}${name}${optional ? '?' : ''}`),
  ]);
  return h(
    'dl',
    'signature',
    h('dt', null, 'TypeScript'),
    h('dd', null, 'F.', h('b', null, name), '(', list, ')'),
    h('dt', null, 'SQL'),
    usages.map((usage) => h('dd', null, usage)),
  );
}

/** What the fluent function takes here. */
function inputOf({ lambda, fromJs, literal }) {
  if (lambda) return 'Function of Columns';
  return literal || fromJs ? 'Column or value' : 'Column, name or value';
}

function parameterRow(context, { name, text, optional, rest, declared }) {
  const hasType = declared && declared.type !== 'of any type' && !declared.lambda;
  const type = hasType && declared.type.replace(/ or VOID|\ban? /g, '').replace(/,| or/g, ' |');
  const traits = [
    declared && inputOf(declared),
    declared?.constant && 'constant',
    optional && 'optional',
    rest && 'any number',
  ];
  return [
    h(
      'dt',
      null,
      h('var', null, name),
      type && h('code', 'type', type),
      h('small', null, traits.filter(Boolean).join(' · ')),
    ),
    h('dd', null, prose(context, text)),
  ];
}

function resultTable({ names, types, rows }) {
  const cell = (value) => (value === null ? h('td', 'null', 'NULL') : h('td', null, value));
  return h(
    'table',
    null,
    h(
      'tr',
      null,
      names.map((name, index) => h('th', { title: name }, name, h('small', null, types[index]))),
    ),
    rows.map((row) => h('tr', null, row.map(cell))),
  );
}

function example(context, { title, language, source, table, origin }) {
  return h(
    'figure',
    'example',
    h('figcaption', null, title),
    code(context, language, source),
    h('div', 'result', resultTable(table), h('small', null, ORIGINS[origin])),
  );
}

export function functionHeader(context, { name, family }) {
  const functions = functionsOf(context.page.project);
  const crumbs = [
    ['Functions', functions],
    [family.title, documentTitled(functions, family.title)],
  ].map(([text, target]) => h('li', null, h('a', { href: context.urlTo(target) }, text)));
  return h('div', 'tsd-page-title', h('ul', 'tsd-breadcrumb', crumbs), h('h1', 'function-name', name));
}

export function functionPage(context, entry) {
  const { description, originalDescription, parameters, returns, nulls, ansi, examples, synonyms, related } = entry;
  const section = (title, content) => content && [heading(context, title), content];
  const text = (markdown) => markdown && prose(context, markdown);
  return h(
    'article',
    'tsd-typography function',
    h('div', 'lead', text(description), text(originalDescription)),
    signature(entry),
    section(
      'Parameters',
      parameters.length > 0 &&
        h(
          'dl',
          'parameters',
          parameters.map((each) => parameterRow(context, each)),
        ),
    ),
    section('Returns', text(returns)),
    section('NULL', text(nulls)),
    section('ANSI mode', text(ansi)),
    section(
      'Examples',
      examples.map((each) => example(context, each)),
    ),
    section('Other names', synonyms.length > 0 && nameList(context, synonyms)),
    section('Related', related.length > 0 && nameList(context, related)),
  );
}
