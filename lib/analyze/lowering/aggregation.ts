// A grouping while its query is analyzed. Later clauses add aggregates to it as they meet them.
import {
  groupingMismatch,
  groupingWithoutSets,
  keyNotGroupable,
  missingAggregation,
  missingGroupBy,
  nestedAggregate,
  randomAggregate,
} from '../../errors/grouping.js';
import { invalidQuery, unsupportedCorrelation } from '../../errors/queries.js';
import type { SparkError } from '../../errors/spark-error.js';
import { excerpt, quoteName } from '../../errors/text.js';
import { constant, invoke, newColumn } from '../../plan/bound-nodes.js';
import { childrenOf, containsKind, isFoldable, isRandom, mapChildren } from '../../plan/bound-tree.js';
import type { AggregateCall, Bound, Invoke, Reference } from '../../plan/bound.js';
import { fingerprint, sameExpression, sameExpressions } from '../../plan/fingerprint.js';
import { defineOperation } from '../../plan/operation.js';
import { generateRows } from '../../plan/plan-nodes.js';
import { outerReferences, outputIds } from '../../plan/plan-tree.js';
import type { Assignment, Group, Plan } from '../../plan/plan.js';
import { BOOLEAN, INT } from '../../types/data-type.js';
import { containsType } from '../../types/predicates.js';
import { exact } from '../../values/exact.js';
import type { Value } from '../../values/value.js';
import type { Scope } from '../scope.js';
import { checkRowWise, isGroupingCall } from './placement.js';
import { joinSubqueries } from './subqueries.js';

const FOR_SET = defineOperation('value for set', (values: readonly Value[]) => (set: number) => values[set]);

/** For each grouping set, whether it has each key. */
export type GroupingSets = readonly (readonly boolean[])[];

export class Aggregation {
  /** The plan node, which changes as aggregates are added. */
  readonly node: Group & { input: Plan; keys: Assignment[]; aggregates: Assignment<AggregateCall>[] };
  private readonly keyColumns: readonly Reference[];
  /** Of the aggregates so far, which may be thousands. */
  private readonly hashes: number[] = [];
  private readonly inputIds: ReadonlySet<number>;
  /** With grouping sets, the index of a row's set. */
  private readonly setIndex?: Reference;

  /** @param sources What the rows are grouped by for each key, where that is not the key itself. */
  constructor(
    readonly input: Scope,
    private readonly keys: readonly Bound[],
    private readonly sets?: GroupingSets,
    sources = keys,
  ) {
    this.inputIds = outputIds(input.plan);
    const draft = { plan: input.plan };
    const values = sources.map((key) => {
      if (containsType(key.type, ({ kind }) => kind === 'variant')) throw keyNotGroupable(key);
      const value = joinSubqueries(key, draft);
      checkRowWise(value, 'a grouping key');
      return value;
    });
    // A key that is a plain column keeps its id, so that subqueries and df.col() still find it.
    this.keyColumns = keys.map((key) => ({
      ...(key.kind === 'reference' && this.inputIds.has(key.id) ? key : newColumn(key)),
      nullable: key.nullable || sets !== undefined,
    }));
    this.setIndex = sets && newColumn({ type: INT, nullable: false, text: 'grouping set' });
    const assignments = values.map((value, index) => ({
      column: this.keyColumns[index],
      value: this.inSet(value, index),
    }));
    this.node = { kind: 'aggregate', input: draft.plan, keys: assignments, aggregates: [], sets };
    if (sets && this.setIndex) {
      this.node.input = generateRows(
        draft.plan,
        this.setIndex,
        sets.map((_, index) => index),
      );
      this.node.keys.push({ column: this.setIndex, value: this.setIndex });
    }
  }

  get hasComputedKey(): boolean {
    return this.keys.some(({ kind }) => kind !== 'reference');
  }

  /** Whether the rows have this column before they are grouped. */
  takes(id: number): boolean {
    return this.inputIds.has(id);
  }

  isKey(expression: Bound): boolean {
    return this.keys.some((key) => sameExpression(key, expression));
  }

  /**
   * An expression over the input's rows, restated over the groups.
   * @param stray Makes the error for an input column that is neither a key nor aggregated.
   */
  lift(expression: Bound, stray = this.keys.length > 0 || this.sets ? missingAggregation : missingGroupBy): Bound {
    return this.liftNode(expression, stray, true);
  }

  private liftNode(expression: Bound, stray: (name: string) => SparkError, isWhole: boolean): Bound {
    const { text } = expression;
    if (expression.kind === 'aggregate') return { ...this.columnFor(expression), text };
    if (isGroupingCall(expression)) return this.groupingValue(expression as Invoke);
    // A constant stays one, unless it is itself a key that grouping sets can make NULL.
    const mayBeKey = !isFoldable(expression) || (this.sets && (isWhole || this.keys.includes(expression)));
    const at = mayBeKey ? this.keys.findIndex((key) => sameExpression(key, expression)) : -1;
    if (at >= 0) return { ...this.keyColumns[at], text };
    if (expression.kind === 'reference' && this.inputIds.has(expression.id)) throw stray(text);
    if (expression.kind === 'subquery') this.checkCorrelation(expression.plan);
    const lifted = mapChildren(expression, (child) => this.liftNode(child, stray, false));
    return this.sets && lifted !== expression ? { ...lifted, nullable: true } : lifted;
  }

  private inSet(key: Bound, index: number): Bound {
    const { sets, setIndex } = this;
    if (!sets || !setIndex) return key;
    const present = invoke('set has key', BOOLEAN, [setIndex], FOR_SET(sets.map((set) => set[index])));
    return {
      kind: 'case',
      type: key.type,
      nullable: true,
      text: key.text,
      args: [present, key, constant(key.type, null)],
    };
  }

  private columnFor(call: AggregateCall): Reference {
    const { aggregates } = this.node;
    const hash = aggregates.length > 0 && fingerprint(call).hashCode();
    const known = aggregates.find(
      ({ value }, at) => (this.hashes[at] ??= fingerprint(value).hashCode()) === hash && sameExpression(value, call),
    );
    if (known) return known.column;
    const draft = { plan: this.node.input };
    const value = mapChildren(call, (child) => joinSubqueries(child, draft));
    for (const child of childrenOf(value)) checkAggregated(child, call.text);
    const column = newColumn(call);
    this.node.input = draft.plan;
    aggregates.push({ column, value });
    return column;
  }

  private groupingValue({ name, args, type, text }: Invoke): Bound {
    const { sets, setIndex, keys } = this;
    if (!sets || !setIndex) throw groupingWithoutSets();
    let values: Value[];
    if (name === 'grouping') {
      const at = keys.findIndex((key) => sameExpression(key, args[0]));
      if (at < 0) throw groupingMismatch(name, text);
      values = sets.map((set) => Number(!set[at]));
    } else {
      if (args.length > 0 && !sameExpressions(args, keys)) throw groupingMismatch(name, text);
      values = sets.map((set) => exact(set.reduce((bits, present) => bits * 2n + BigInt(!present), 0n)));
    }
    return invoke('of set', type, [setIndex], FOR_SET(values), { text });
  }

  private checkCorrelation(plan: Plan): void {
    for (const { id, text } of outerReferences(plan).values()) {
      if (this.inputIds.has(id) && !this.keyColumns.some((key) => key.id === id)) {
        throw unsupportedCorrelation(`A subquery after a grouping uses ${quoteName(text)}, which is no key.`);
      }
    }
  }
}

function checkAggregated(argument: Bound, call: string): void {
  let fault: SparkError | undefined;
  if (containsKind(argument, 'aggregate')) fault = nestedAggregate(call);
  else if (containsKind(argument, 'over'))
    fault = invalidQuery(`${excerpt(call)} aggregates a window function. Make that a column first.`);
  else if (isRandom(argument)) fault = randomAggregate(call);
  if (fault) throw fault;
  checkRowWise(argument, 'an aggregate function');
}
