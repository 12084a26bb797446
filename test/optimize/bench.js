// Runs the optimiser rule by rule, on small tables that claim to be as large as a test likes.
import { importSource } from '../support/source.js';

export const source = await importSource(
  'functions/built-ins.ts',
  'lib/analyze/analyze-query.ts',
  'lib/engine.ts',
  'lib/optimize/library.ts',
  'lib/optimize/optimize.ts',
  'lib/plan/bound-tree.ts',
  'lib/plan/estimates.ts',
  'lib/plan/explain.ts',
  'lib/plan/plan-tree.ts',
  'lib/task.ts',
  'lib/types/data-type.ts',
  'lib/vector/stream.ts',
  'lib/vector/table.ts',
  'lib/vector/vector.ts',
);
const { Engine, INT, STRING, StructType, columnsMadeBy, expressionsOf, field, referencesOf, runSync } = source;

export const RULES = source.rulesWith(source);

export const SCHEMA = new StructType([...['id', 'k', 'g', 'v'].map((name) => field(name, INT)), field('s', STRING)]);

/** `id` is a key, `k` has a tenth as many values, and `g` and `s` have five. */
export const ROWS = Array.from({ length: 40 }, (_, id) => [
  id,
  id % 9 === 8 ? null : (id * 7) % 11,
  id % 5,
  id % 7 === 6 ? null : ((id * 5) % 13) - 3,
  id % 6 === 5 ? null : 'abcde'[(id * 3) % 5],
]);

const statisticsFor = (rows) => (column) => {
  const distinct = [rows, Math.max(1, rows / 10), 5, Math.min(rows, 1000), 5][column];
  return { distinct, nullFraction: 0, ...(column < 4 && { min: 0, max: distinct - 1 }) };
};

/** Throws unless each expression uses only columns that its node's inputs give, and the sides of a join share none. */
function checkedColumns(plan, outer = new Set(), shared = new Map()) {
  const need = (expressions, ...sets) => {
    for (const { id, text } of referencesOf(expressions).values())
      if (![outer, ...sets].some((ids) => ids.has(id))) throw new Error(`A ${plan.kind} uses ${text}, which it lacks`);
  };
  const made = columnsMadeBy(plan).map(({ id }) => id);
  const columnsOf = (input) => checkedColumns(input, outer, shared);
  if (plan.kind === 'scan') {
    const kept = shared.get(plan.table);
    if (kept && !plan.columns.every(({ index }) => kept.has(index))) throw new Error('A shared table lacks a column');
    need(plan.hints, new Set(made));
    return new Set(made);
  }
  if (plan.kind === 'share') {
    need(
      plan.columns.map(({ column }) => column),
      checkedColumns(plan.source, new Set(), shared),
    );
    return checkedColumns(
      plan.input,
      outer,
      new Map(shared).set(plan.table, new Set(plan.columns.map(({ index }) => index))),
    );
  }
  if (plan.kind === 'union') {
    for (const branch of plan.branches) need(branch.columns, columnsOf(branch.plan));
    if (plan.branches.some(({ columns }) => columns.length !== made.length))
      throw new Error('A branch has another width');
    return new Set(made);
  }
  if (plan.kind === 'join') {
    const left = columnsOf(plan.left);
    const right = checkedColumns(plan.right, new Set([...outer, ...plan.correlated.map(({ id }) => id)]), shared);
    if ([...left].some((id) => right.has(id))) throw new Error('Both sides of a join give a column');
    need(plan.correlated, left);
    for (const pair of [...plan.keys, ...(plan.membership ?? [])]) {
      need([pair.left], left);
      need([pair.right], right, referencesOf(plan.correlated));
    }
    need(plan.condition ? [plan.condition] : [], left, right);
    return new Set([...left, ...(['semi', 'anti', 'mark'].includes(plan.type) ? made : right)]);
  }
  const ids = columnsOf(plan.input);
  if (plan.kind === 'extend') {
    for (const { column, value } of plan.columns) {
      need([value], ids);
      ids.add(column.id);
    }
    return ids;
  }
  need(expressionsOf(plan), ids);
  return new Set(plan.kind === 'aggregate' ? made : [...ids, ...made]);
}

function explainQuery({ plan, schema }) {
  const linesOf = (node, indent, isLast) => [
    `${indent}${isLast ? '+- ' : ':- '}${source.describeNode(node)}`,
    ...source
      .inputsOf(node)
      .flatMap((input, at, all) => linesOf(input, indent + (isLast ? '   ' : ':  '), at === all.length - 1)),
  ];
  return [`Output [${schema.fields.map(({ name }) => name).join(', ')}]`, ...linesOf(plan, '', true)].join('\n');
}

export class Bench {
  engine = new Engine(source.builtIns, false);

  /** @param tables For each view, its claimed size, or that with its `rows` and `statistics`. `nested` has each row as a struct, and `text` acts as a CSV file. */
  constructor(tables) {
    for (const [name, given] of Object.entries(tables)) {
      const {
        size,
        rows = ROWS,
        statistics = statisticsFor(size),
      } = typeof given === 'number' ? { size: given } : given;
      const schema = name === 'nested' ? new StructType([field('r', SCHEMA)]) : SCHEMA;
      const types = schema.fields.map(({ dataType }) => dataType);
      const batch = source.batchOfRows(types, name === 'nested' ? rows.map((row) => [row]) : rows);
      const isText = name.startsWith('text');
      const claims = { description: name, estimatedRows: size, statistics, decodesLate: !isText };
      const table = { ...source.memoryTable(schema, [batch]), ...claims, ...(isText && { content: undefined }) };
      const { environment } = this.engine;
      const views = environment.views.set(name, { name, query: { kind: 'local', table } });
      this.engine.environment = { ...environment, views };
    }
  }

  /** The plan's text before and after each rule, by the rule's name. Each plan is checked. */
  stages(sql) {
    const { engine } = this;
    const query = source.analyzeQuery(engine.sql(sql), engine.environment, engine.builtIns, 0);
    const stages = {};
    let { plan } = query;
    for (const [rule] of RULES) {
      const before = explainQuery({ ...query, plan });
      plan = rule(plan, query.columns);
      try {
        const ids = checkedColumns(plan);
        if (!query.columns.every(({ id }) => ids.has(id))) throw new Error('A column of the result is lost');
      } catch (cause) {
        throw new Error(`After ${rule.name}: ${cause.message}, in ${sql}`, { cause });
      }
      stages[rule.name] = { before, after: explainQuery({ ...query, plan }), plan };
    }
    return stages;
  }

  /** The rows as sorted lines. */
  answer(sql, isOptimized) {
    this.engine.sql(`SET flintframe.optimizer.enabled = ${isOptimized}`);
    const { batches } = runSync(this.engine.run(this.engine.sql(sql)));
    const rows = runSync(source.collectBatches(batches)).flatMap(source.rowsOf);
    return rows.map((row) => row.map(String).join()).sort();
  }
}
