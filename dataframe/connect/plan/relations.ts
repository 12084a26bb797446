// The fluent API's relations as messages.
import { invalidArgument, unsupported } from '../../../lib/errors/general.js';
import { type Literal, sortOrderOf } from '../../../lib/plan/expression.js';
import type { FillNulls, Hint, Join, Relation, UnaryRelation } from '../../../lib/plan/relation.js';
import { BIGINT } from '../../../lib/types/data-type.js';
import type { Sent } from '../wire/codec.js';
import { type Draft, planIdOf } from './draft.js';
import { ExpressionWriter, pathText } from './expressions.js';
import { readMessage } from './files.js';
import { aggregateMessage, integerOf } from './grouping.js';
import { scalarMessage } from './literals.js';
import { tableMessage } from './local-rows.js';
import { typeMessage } from './types.js';

type Message = Sent<'Relation'>;

const JOIN_TYPES = { inner: 1, full: 2, left: 3, right: 4, anti: 5, semi: 6, cross: 7 };
const SET_OPERATORS = { intersect: 1, union: 2, except: 3 };

const remoteRelations = new WeakMap<Relation, (draft: Draft) => Message>();

/** A relation that only a server understands, such as SQL text or a checkpoint. */
export function remoteRelation(write: (draft: Draft) => Message): Relation {
  const produce = (): never => {
    throw invalidArgument('A DataFrame of a Spark server cannot be used in another Session.');
  };
  const relation: Relation = { kind: 'deferred', produce };
  remoteRelations.set(relation, write);
  return relation;
}

export function relationMessage(relation: Relation, draft: Draft): Message {
  const known = draft.written.get(relation);
  if (known) return known;
  const outer = { writing: draft.writing, subqueries: draft.subqueries };
  const { subqueries } = Object.assign(draft, { writing: relation, subqueries: new Set<Relation>() });
  let message = bodyOf(relation, draft);
  Object.assign(draft, outer);
  if (subqueries.size > 0) {
    const references = Array.from(subqueries, (query) => relationMessage(query, draft));
    message = { withRelations: { root: Object.assign(message, { common: { planId: planIdOf() } }), references } };
  }
  // Assigned in place, as the message may be a gap.
  message.common = { planId: planIdOf(relation) };
  draft.written.set(relation, message);
  return message;
}

function bodyOf(node: Relation, draft: Draft): Message {
  if ('input' in node) return stepMessage(node, relationMessage(node.input, draft), draft);
  const remote = remoteRelations.get(node);
  if (remote) return remote(draft);
  switch (node.kind) {
    case 'range':
      return { range: { start: BigInt(node.start), end: BigInt(node.end), step: BigInt(node.step) } };
    case 'local':
      return draft.gap(() => tableMessage(node.table, draft.server));
    case 'read':
      return draft.gap(() => readMessage(node, draft));
    case 'tableFunction': {
      const args = new ExpressionWriter(draft).all(node.call.args);
      return { unresolvedTableValuedFunction: { functionName: node.call.name, arguments: args } };
    }
    case 'join':
      return joinMessage(node, draft);
    case 'setOperation': {
      const { operator, all, byName, allowMissingColumns } = node;
      const [leftInput, rightInput] = [node.left, node.right].map((side) => relationMessage(side, draft));
      const setOpType = SET_OPERATORS[operator];
      return { setOp: { leftInput, rightInput, setOpType, isAll: all, byName, allowMissingColumns } };
    }
    case 'named':
      if (!('kind' in node.name)) return { read: { namedTable: { unparsedIdentifier: pathText(node.name) } } };
  }
  throw invalidArgument('A DataFrame of an in-process Session cannot be used on a Spark server.');
}

function joinMessage({ left, right, type, condition, using, lateral }: Join, draft: Draft): Message {
  const join = {
    left: relationMessage(left, draft),
    right: relationMessage(right, draft),
    joinType: JOIN_TYPES[type],
    joinCondition: condition && new ExpressionWriter(draft).one(condition),
  };
  if (using === 'natural' || (lateral && using)) throw unsupported('On a Spark server, this join by names');
  return lateral ? { lateralJoin: join } : { join: { ...join, usingColumns: using } };
}

function hintMessage({ name, parameters }: Hint, input: Message, write: ExpressionWriter): Message {
  const numPartitions = integerOf(parameters[0]);
  const keys = parameters.slice(numPartitions === undefined ? 0 : 1);
  // As a hint, repartitioning takes only names of columns.
  if (!/^repartition(_by_range)?$/.test(name) || keys.length === 0 || keys.some(({ kind }) => kind === 'literal'))
    return { hint: { input, name, parameters: write.all(parameters) } };
  const partitionExprs = write.all(name === 'repartition' ? keys : keys.map(sortOrderOf));
  return { repartitionByExpression: { input, partitionExprs, numPartitions } };
}

function fillMessage({ names, values }: FillNulls, input: Message): Message {
  const filler = ({ type, value }: Literal): Sent<'Literal'> =>
    scalarMessage(type.kind === 'int' ? BIGINT : type, value);
  if ('kind' in values) return { fillNa: { input, cols: names, values: [filler(values)] } };
  if (values.length === 0) return unchanged(input);
  // The server takes a lone value as one for whichever columns it suits. Given twice, it is cast to its column's type.
  return { fillNa: { input, cols: [...names, names[0]], values: [...values, values[0]].map(filler) } };
}

const kept = (input: Message, boolean: boolean): Message => ({
  filter: { input, condition: { literal: { boolean } } },
});
const unchanged = (input: Message): Message => kept(input, true);

/** To the server an empty list of names means all columns, so a step that names none is written another way. */
function stepMessage(node: UnaryRelation, input: Message, draft: Draft): Message {
  const write = new ExpressionWriter(draft);
  switch (node.kind) {
    case 'project':
      return { project: { input, expressions: write.all(node.columns) } };
    case 'filter':
      return { filter: { input, condition: write.one(node.condition) } };
    case 'aggregate':
    case 'pivot':
      return { aggregate: aggregateMessage(node, input, draft) };
    case 'unpivot': {
      const values = node.values && { values: write.all(node.values.flatMap(({ columns }) => columns)) };
      const names = { variableColumnName: node.labelName, valueColumnName: node.valueNames[0] };
      return { unpivot: { input, ids: write.all(node.ids ?? []), values, ...names } };
    }
    case 'transpose':
      return { transpose: { input, indexColumns: node.index && [write.one(node.index)] } };
    case 'sort':
      return { sort: { input, order: node.orders.map((order) => write.order(order)), isGlobal: node.global } };
    case 'limit':
    case 'tail':
    case 'offset': {
      const count = integerOf(node.count);
      if (count === undefined) throw invalidArgument(`The number of rows for ${node.kind}() must fit in an INT.`);
      return node.kind === 'offset' ? { offset: { input, offset: count } } : { [node.kind]: { input, limit: count } };
    }
    case 'deduplicate':
      if (node.names?.length === 0) return { limit: { input, limit: 1 } };
      return { deduplicate: { input, columnNames: node.names, allColumnsAsKeys: !node.names } };
    case 'sample': {
      const { lower: lowerBound, upper: upperBound, withReplacement, split: deterministicOrder } = node;
      return {
        sample: { input, lowerBound, upperBound, withReplacement, seed: BigInt(node.seed), deterministicOrder },
      };
    }
    case 'alias':
      return { subqueryAlias: { input, alias: node.name } };
    case 'renameAll':
      return { toDf: { input, columnNames: node.names } };
    case 'rename': {
      const renames = node.renames.map(([colName, newColName]) => ({ colName, newColName }));
      return { withColumnsRenamed: { input, renames } };
    }
    case 'withColumns':
      return { withColumns: { input, aliases: node.columns.map((column) => write.alias(column)) } };
    case 'drop': {
      const columns = write.all(node.columns.filter((column) => typeof column !== 'string'));
      return { drop: { input, columns, columnNames: node.columns.filter((column) => typeof column === 'string') } };
    }
    case 'toSchema':
      return { toSchema: { input, schema: typeMessage(node.schema) } };
    case 'hint':
      return hintMessage(node, input, write);
    case 'fillNulls':
      return fillMessage(node, input);
    case 'dropNulls':
      if (node.names?.length === 0) return kept(input, (node.minimumPresent ?? 0) <= 0);
      return { dropNa: { input, cols: node.names, minNonNulls: node.minimumPresent } };
    case 'replace': {
      if (node.names?.length === 0) return unchanged(input);
      const replacements = node.replacements.map(([from, to]) => ({
        oldValue: scalarMessage(from.type, from.value),
        newValue: scalarMessage(to.type, to.value),
      }));
      return { replace: { input, cols: node.names, replacements } };
    }
    case 'summary':
      return node.names
        ? { describe: { input, cols: node.names } }
        : { summary: { input, statistics: node.statistics } };
    case 'crosstab':
      return { crosstab: { input, col1: node.rows, col2: node.columns } };
    case 'frequentItems':
      return { freqItems: { input, cols: node.names, support: node.support } };
    case 'lateralView':
    case 'qualify':
      throw unsupported('On a Spark server, LATERAL VIEW or QUALIFY outside SQL');
  }
}
