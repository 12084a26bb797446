// A definition's kernels as operations: the function's name, and what it may know of the call.
import { newColumn } from '../../lib/plan/bound-nodes.js';
import { isFoldable } from '../../lib/plan/bound-tree.js';
import type { Bound } from '../../lib/plan/bound.js';
import { type Operation, defineOperation, localOperation } from '../../lib/plan/operation.js';
import type { DataType } from '../../lib/types/data-type.js';
import { boundedCache } from '../../lib/values/bounded-cache.js';
import type { Value } from '../../lib/values/value.js';
import type { VectorKernel } from '../../lib/vector/vector-kernel.js';
import { type Call, callOf } from './call.js';
import { parameterOf } from './parameter.js';
import type { Signature } from './signature.js';

const COMPILED_VALUES_KEPT = 256;

/** `site` is left out when operations are compared: the node's arguments and type say the same. */
interface Described extends Pick<Call, 'settings' | 'ignoreNulls'> {
  readonly directions?: readonly (readonly boolean[])[];
  readonly site: Omit<Call, 'constant'> & { readonly result: DataType };
}

/** What a definition may know of an argument: all of a constant, and of any other its type. */
function outline(arg: Bound): Bound {
  if (arg.kind === 'lambda') return { ...arg, args: [newColumn(arg)] };
  return arg.kind === 'reference' || isFoldable(arg) ? arg : newColumn(arg);
}

function describe(call: Call, result: DataType): Described {
  const { name, types, labels, fluent, settings, allowFileAccess, now, seed, distinct, ignoreNulls } = call;
  const withinGroup = call.withinGroup?.map((order) => ({ ...order, key: outline(order.key) }));
  const args = call.args.map(outline);
  return {
    settings,
    ignoreNulls: ignoreNulls === true,
    directions: withinGroup?.map(({ ascending, nullsFirst }) => [ascending, nullsFirst]),
    site: {
      name,
      args,
      types,
      labels,
      fluent,
      distinct,
      ignoreNulls,
      withinGroup,
      settings,
      allowFileAccess,
      now,
      seed,
      result,
    },
  };
}

/** A kernel that serves every call, or the function that picks one. */
export type Implementation<Made> =
  | { readonly kernel: Made; readonly prepare?: never }
  | { readonly prepare: (call: Call, result: DataType) => Made; readonly kernel?: never };

export interface Vectorized {
  /** The kernel's form for whole columns of bytes, if this call has one. It gives exactly the kernel's results. */
  readonly vectorized?: (call: Call, result: DataType) => VectorKernel | undefined;
}

export class Preparer<Made> {
  private named?: (described?: Described, parameter?: number) => Operation<unknown>;

  constructor(private readonly definition: Signature & Implementation<Made> & Vectorized) {}

  /** Lets other threads find the definition. Of a function's synonyms, the first names it. */
  name(name: string): void {
    this.named ??= defineOperation(
      `function ${name}`,
      (described?: Described, parameter?: number) => this.make(described, parameter),
      (described, parameter) =>
        described && parameter === undefined
          ? this.definition.vectorized?.(callOf(described.site, described.site.args), described.site.result)
          : undefined,
    );
  }

  /** It fails here if `prepare` refuses the call. */
  operation(call: Call, result: DataType): Operation<Made> {
    const { prepare, vectorized } = this.definition;
    prepare?.(call, result);
    return this.operationOf((prepare ?? vectorized) && describe(call, result)) as Operation<Made>;
  }

  /** What compiles the argument for a `compiled` parameter. */
  compiler(call: Call, parameter: number): Operation<(value: never) => Value> {
    return this.operationOf(describe(call, call.types[parameter]), parameter) as Operation<(value: never) => Value>;
  }

  private operationOf(described?: Described, parameter?: number): Operation<unknown> {
    return this.named ? this.named(described, parameter) : localOperation(this.make(described, parameter));
  }

  private make(described?: Described, parameter?: number): unknown {
    const { args, rest, kernel, prepare } = this.definition;
    if (!described) return kernel;
    const call = callOf(described.site, described.site.args);
    if (parameter === undefined) return prepare?.(call, described.site.result) ?? kernel;
    const { compile } = parameterOf(args[parameter] ?? rest);
    return boundedCache(COMPILED_VALUES_KEPT, (value: never) => compile?.(value, call));
  }
}
