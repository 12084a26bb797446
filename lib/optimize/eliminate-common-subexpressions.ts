// Computes once what a pipeline's steps compute several times. An expression becomes a column only at a place where it was
// evaluated for every row, so no guard is lost.
import { newColumn } from '../plan/bound-nodes.js';
import { conjuncts, isVolatile, mapChildren } from '../plan/bound-tree.js';
import type { AggregateCall, Bound, Reference } from '../plan/bound.js';
import { keepEstimates } from '../plan/estimates.js';
import { sameExpression } from '../plan/fingerprint.js';
import { extend, where } from '../plan/plan-nodes.js';
import { expressionsOf, mapInputs } from '../plan/plan-tree.js';
import type { Assignment, Extend, Group, Plan, Where } from '../plan/plan.js';
import { isLazy } from './failures.js';

/** An expression, with all that are the same. */
interface Common {
  readonly value: Bound;
  uses: number;
  column?: Reference;
}

export function eliminateCommonSubexpressions(plan: Plan): Plan {
  const steps: (Extend | Where | Group)[] = [];
  let source = plan;
  while (source.kind === 'extend' || source.kind === 'filter' || (source === plan && source.kind === 'aggregate')) {
    steps.push(source);
    source = source.input;
  }
  if (steps.length === 0) return mapInputs(plan, eliminateCommonSubexpressions);
  const input = eliminateCommonSubexpressions(source);
  const commons = findRepeats(steps.reverse().flatMap(expressionsOf));
  if (!commons) return steps.reduce((below, step) => ({ ...step, input: below }), input);
  const rewriter = new Rewriter(commons, input);
  for (const step of steps) {
    rewriter.add(step);
    keepEstimates(rewriter.plan, step);
  }
  return rewriter.plan;
}

/** A test or a widening of plain columns costs less than a column of its own. */
function isWorthNaming(node: Bound): boolean {
  if (node.kind !== 'invoke') return isLazy(node);
  const isTrivial = node.cannotFail && !node.selective && node.args.every(({ args }) => args.length === 0);
  return !isTrivial && !node.compiles && node.type.kind !== 'void';
}

function textHash(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash, 31) + text.charCodeAt(at);
  return hash;
}

/** For each node that is worth naming, its kin, if any has some. A rough hash saves most of the exact comparisons. */
function findRepeats(expressions: readonly Bound[]): Map<Bound, Common> | undefined {
  const hashes = new Map<Bound, number>();
  function hashOf(node: Bound): number {
    if (node.kind === 'reference') return node.id;
    if (node.kind === 'constant') return textHash(typeof node.value === 'object' ? '' : String(node.value));
    if (node.kind === 'lambda') return 0;
    let hash = hashes.get(node);
    if (hash !== undefined) return hash;
    hash = textHash(node.kind === 'invoke' ? node.name : node.kind);
    for (const arg of node.args) hash = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + hashOf(arg)) | 0;
    hashes.set(node, hash);
    return hash;
  }
  const byHash = new Map<number, Common[]>();
  const commons = new Map<Bound, Common>();
  let isAnyRepeated = false;
  const pending = expressions.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === 'lambda') continue;
    if (isWorthNaming(node)) {
      const value = node;
      const alike = byHash.get(hashOf(value)) ?? [];
      const known = alike.find((other) => sameExpression(other.value, value) && !isVolatile(value));
      const common = known ?? { value, uses: 0 };
      common.uses++;
      commons.set(value, common);
      // The parts of a repeat go with it.
      if (known) isAnyRepeated = true;
      if (known) continue;
      byHash.set(hashOf(value), [...alike, common]);
    }
    for (const arg of node.args.toReversed()) pending.push(arg);
  }
  return isAnyRepeated ? commons : undefined;
}

/** Whether every row that reaches a node has this argument evaluated. An earlier NULL can decide a call's result. */
function isAlwaysEvaluated(node: Bound, index: number): boolean {
  if (node.kind !== 'invoke' && node.kind !== 'aggregate') return index === 0;
  const mayDecide = (arg: Bound, at: number): boolean =>
    !node.takesNull?.[at] && (arg.kind !== 'constant' || arg.value === null);
  return index === 0 || !node.args.some((arg, at) => at < index && mayDecide(arg, at));
}

/** Builds a pipeline again, step by step. */
class Rewriter {
  private assignments: Assignment[] = [];

  constructor(
    private readonly commons: ReadonlyMap<Bound, Common>,
    public plan: Plan,
  ) {}

  add(step: Extend | Where | Group): void {
    if (step.kind === 'filter') return this.addFilter(step);
    if (step.kind === 'extend') {
      for (const { column, value } of step.columns) {
        const rewritten = this.rewrite(value, true);
        this.assignments.push({ column, value: rewritten });
      }
      return this.flush();
    }
    const keys = step.keys.map(({ column, value }) => ({ column, value: this.rewrite(value, true) }));
    const aggregates = step.aggregates.map(({ column, value }) => ({ column, value: this.rewriteCall(value) }));
    this.flush();
    this.plan = { ...step, keys, aggregates, input: this.plan };
  }

  private addFilter({ condition }: Where): void {
    let passed: Bound[] = [];
    for (const part of conjuncts(condition)) {
      const rewritten = this.rewrite(part, true);
      if (this.assignments.length > 0) {
        this.plan = where(this.plan, passed);
        passed = [];
        this.flush();
      }
      passed.push(rewritten);
    }
    this.plan = where(this.plan, passed);
  }

  private flush(): void {
    this.plan = extend(this.plan, this.assignments);
    this.assignments = [];
  }

  private rewriteCall(call: AggregateCall): AggregateCall {
    const filter = call.filter && this.rewrite(call.filter, true);
    return {
      ...call,
      filter,
      args: call.args.map((arg, at) => this.rewrite(arg, !filter && isAlwaysEvaluated(call, at))),
    };
  }

  private rewrite(node: Bound, isCertain: boolean): Bound {
    if (node.kind === 'lambda') return node;
    const common = this.commons.get(node);
    if (common?.column) return { ...common.column, text: node.text };
    let index = 0;
    const value = mapChildren(node, (arg) => this.rewrite(arg, isAlwaysEvaluated(node, index++) && isCertain));
    if (!common || common.uses === 1 || !isCertain) return value;
    common.column = newColumn(node);
    this.assignments.push({ column: common.column, value });
    return common.column;
  }
}
