// A definition's result: a data type, or a way to work it out that also carries the rule for its JS type.
import { type AnyArrayType, ArrayType, type DataType } from '../../lib/types/data-type.js';
import type { Argument, ArrayOf, ElementOf, OrNull, Unknown } from '../typing/rules.js';
import type { Call } from './call.js';

export interface ComputedResult<Rule = unknown> {
  readonly kind: 'computed';
  typeFor(call: Call): DataType;
  readonly rule?: Rule;
}

export type Result = DataType | ComputedResult;

/** @typeParam Rule The rule for the JS value, from `typing/rules.ts`. */
export function computed<Rule = Unknown>(typeFor: (call: Call) => DataType): ComputedResult<Rule> {
  return { kind: 'computed', typeFor };
}

export function sameAs<const Index extends number>(index: Index): ComputedResult<OrNull<Argument<Index>>> {
  return computed(({ types }) => types[index]);
}

export function elementOf<const Index extends number>(
  index: Index,
): ComputedResult<OrNull<ElementOf<Argument<Index>>>> {
  return computed(({ types }) => (types[index] as AnyArrayType).elementType);
}

export function arrayOf<const Index extends number>(index: Index): ComputedResult<OrNull<ArrayOf<Argument<Index>>>> {
  return computed(({ args }) => new ArrayType(args[index].type, args[index].nullable));
}

export function typeOfResult(result: Result, call: Call): DataType {
  return result.kind === 'computed' ? result.typeFor(call) : result;
}
