// Finds the expressions that are better computed a column at a time: calls of vector kernels on columns whose rows are
// costly to read, and choices between such texts.
import { nullOnError } from '../errors/spark-error.js';
import { invoke, newColumn } from '../plan/bound-nodes.js';
import { findIn, hasMoreNodes, isVolatile, mapChildren, referencesOf } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import { bindVectorKernel, defineOperation } from '../plan/operation.js';
import type { Settings } from '../settings.js';
import { BOOLEAN } from '../types/data-type.js';
import type { VectorKernel } from '../vector/vector-kernel.js';
import { booleans } from './kernels/nulls.js';
import type { Program } from './loops.js';
import type { Step } from './steps.js';
import { vectorCall } from './vector-call.js';
import { vectorChoice } from './vector-choice.js';

/** Each level of an expression becomes a program of its own, which takes stack. */
const MOST_NODES = 256;
/** The types that a vector kernel may give in a costly layout. */
const COSTLY_TYPES = /^(string|bigint|array|map|struct)$/;

const PRESENCE = defineOperation(
  'presence',
  () => () => false,
  () =>
    ([{ values, nulls }]) =>
      booleans(new Uint8Array(values.length), nulls),
);

/** A cheap value that is NULL where the node is. */
const presenceOf = (node: Bound): Bound => invoke('presence', BOOLEAN, [node], PRESENCE(), { cannotFail: true });

export interface Compiler {
  readonly settings: Settings;
  compile(nodes: readonly Bound[]): Program;
}

/** A program that gives one column. */
export interface Hoisted extends Program {
  readonly column: Reference;
}

export class Vectorizer {
  private readonly kernels = new Map<Bound, VectorKernel | undefined>();

  /** @param costly The ids of the costly columns. It adds those that it makes. */
  constructor(
    private readonly costly: Set<number>,
    private readonly compiler: Compiler,
  ) {}

  /** The columns to compute ahead of a step, and the step that reads them, unless nothing is left of it. */
  split(step: Step): { hoisted: Hoisted[]; rest?: Step } {
    const hoisted: Hoisted[] = [];
    const hoist = (node: Bound, isCertain: boolean, column?: Reference): Bound => {
      if (node.kind === 'lambda') return node;
      if (!this.canHoist(node, isCertain)) {
        const isStrict = node.kind === 'invoke';
        return mapChildren(node, (child) => hoist(child, isCertain && (isStrict || child === node.args[0])));
      }
      const made = column ?? newColumn(node);
      hoisted.push({ ...this.programOf(node), column: made });
      if (COSTLY_TYPES.test(node.type.kind)) this.costly.add(made.id);
      return made;
    };
    if (step.kind === 'update') {
      const { filter, ignoresValues } = step.call;
      const args = step.call.args.map((arg) => (ignoresValues && this.isCostly(arg) ? presenceOf(arg) : arg));
      const call = mapChildren({ ...step.call, args }, (child) => hoist(child, !filter || child === filter));
      return { hoisted, rest: { ...step, call } };
    }
    const column = step.kind === 'assign' ? step.column : undefined;
    const value = hoist(step.value, true, column);
    return { hoisted, rest: value === column ? undefined : { ...step, value } };
  }

  /** @param isCertain Whether every row reaches the node. */
  private canHoist(node: Bound, isCertain: boolean): boolean {
    if (hasMoreNodes(node, MOST_NODES) || !this.isVectorized(node) || isVolatile(node)) return false;
    const isLazy = (inner: Bound): boolean =>
      inner.kind === 'invoke' &&
      !inner.cannotFail &&
      (this.kernelOf(inner)?.isLazy ?? this.kernelOf(inner) === undefined);
    return isCertain || !findIn(node, isLazy);
  }

  private isVectorized(node: Bound): boolean {
    const { kind, type, args } = node;
    if (kind === 'invoke') return args.some((arg) => this.isCostly(arg)) && this.kernelOf(node) !== undefined;
    if (type.kind !== 'string' || (kind !== 'case' && kind !== 'coalesce')) return false;
    return args.some((arg) => this.isCostly(arg));
  }

  private isCostly(node: Bound): boolean {
    if (node.kind === 'reference') return this.costly.has(node.id);
    return COSTLY_TYPES.test(node.type.kind) && this.isVectorized(node);
  }

  private kernelOf(node: Bound): VectorKernel | undefined {
    if (node.kind === 'invoke' && !this.kernels.has(node)) {
      // The error of a bad constant belongs to the rows.
      const kernel = nullOnError(() => bindVectorKernel(node.operation))();
      this.kernels.set(node, kernel ?? undefined);
    }
    return this.kernels.get(node);
  }

  private programOf(node: Bound): Program {
    const inputs = [...referencesOf([node]).values()];
    const run =
      node.kind === 'invoke'
        ? vectorCall(node, this.kernelOf(node) as VectorKernel, inputs, this.compiler)
        : vectorChoice(node, inputs, this.compiler);
    return { inputs, run: (batch) => ({ length: batch.length, columns: [run(batch)] }) };
  }
}
