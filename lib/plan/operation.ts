// What a node of an expression computes, as plain data. Two operations are the same if their data is, and any thread
// can bind one to its kernel.
import { internalError } from '../errors/general.js';
import type { VectorKernel } from '../vector/vector-kernel.js';

/** The name of a factory, and the arguments to call it with. `Made` is what that gives. */
export interface Operation<Made> {
  readonly factory: string;
  readonly details: readonly unknown[];
  readonly made?: Made;
}

const factories = new Map<string, (...details: never[]) => unknown>();
const vectorFactories = new Map<string, (...details: never[]) => VectorKernel | undefined>();
const bound = new WeakMap<Operation<unknown>, unknown>();

/**
 * Declares a factory of kernels, as a module loads. It must depend on nothing but its arguments, which are values,
 * types, settings, operations, and arrays or objects of these.
 * @param vectorized Gives the kernel's form for whole columns, where it has one.
 */
export function defineOperation<Details extends readonly unknown[], Made>(
  name: string,
  factory: (...details: Details) => Made,
  vectorized?: NoInfer<(...details: Details) => VectorKernel | undefined>,
): (...details: Details) => Operation<Made> {
  if (factories.has(name)) throw internalError(`Two operations are named ${name}`);
  factories.set(name, factory as never);
  if (vectorized) vectorFactories.set(name, vectorized as never);
  return (...details) => ({ factory: name, details });
}

/** An operation that always has the same kernel. */
export function fixedOperation<Made>(name: string, kernel: Made): Operation<Made> {
  return defineOperation(name, () => kernel)();
}

const LOCAL = defineOperation('local', (_: unknown, { site }: { readonly site: unknown }) => site);

/** For what only this thread has, such as a user's function. Two are the same if they have the same `identity`. */
export function localOperation<Made>(made: Made, identity: unknown = made): Operation<Made> {
  return LOCAL(identity, { site: made }) as Operation<Made>;
}

export const isLocal = ({ factory }: Operation<unknown>): boolean => factory === 'local';

/** Copies of a node share their operation, and so the state of a kernel such as `rand`'s. */
export function bindOperation<Made>(operation: Operation<Made>): Made {
  const known = bound.get(operation);
  if (known !== undefined) return known as Made;
  const factory = factories.get(operation.factory);
  if (!factory) throw internalError(`No operation is named ${operation.factory}`);
  const made = factory(...(operation.details as never[])) as Made;
  bound.set(operation, made);
  return made;
}

export function bindVectorKernel({ factory, details }: Operation<unknown>): VectorKernel | undefined {
  return vectorFactories.get(factory)?.(...(details as never[]));
}

/** The operation, once its factory has accepted it: for errors that belong to analysis. */
export function checked<Made>(operation: Operation<Made>): Operation<Made> {
  bindOperation(operation);
  return operation;
}
