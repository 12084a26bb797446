import { arrayAt } from '../collection/parameters.js';
import type { Argument, Call, DataType, ElementOf } from '../define/index.js';

export type Element = ElementOf<Argument<0>>;

export interface Variable {
  readonly type: DataType;
  readonly nullable: boolean;
}

/** A lambda's parameter that stands for an element of the first argument. */
export function elementVariable(call: Call): Variable {
  const { elementType, containsNull } = arrayAt(call);
  return { type: elementType, nullable: containsNull };
}
