import type { Exact, MapValue, Value } from '../values/value.js';
import { DOUBLE, type DataType, DecimalType, INT } from './data-type.js';
import { isIntegral, isNumeric } from './predicates.js';
import { sqlName } from './type-text.js';

/** A set of types that a parameter accepts. `Held` is how the engine holds their values. */
export interface TypeClass<Held = NonNullable<Value>> {
  readonly kind: 'class';
  readonly name: string;
  accepts(type: DataType): boolean;
  /** The member that NULL, and text where casts allow it, is cast to. */
  readonly preferred?: DataType;
  /** For a choice between expectations: each of them, in the order in which implicit casts try them. */
  readonly choices?: readonly Expectation[];
  readonly held?: Held;
}

/** What a parameter asks of its argument. STRING stands for any collation, an interval type for any of its units. */
export type Expectation = DataType | TypeClass<unknown>;

export function typeClass<Held = NonNullable<Value>>(
  name: string,
  accepts: (type: DataType) => boolean,
  preferred?: DataType,
): TypeClass<Held> {
  return { kind: 'class', name, accepts, preferred };
}

export const ANY = typeClass('of any type', () => true);
export const NUMERIC = typeClass<Exact>('a number', isNumeric, DOUBLE);
export const INTEGRAL = typeClass<Exact>('an integer', isIntegral, INT);
export const DECIMAL = typeClass<Exact>('DECIMAL', ({ kind }) => kind === 'decimal', new DecimalType(38, 18));
export const ARRAY = typeClass<readonly Value[]>('an ARRAY', ({ kind }) => kind === 'array');
export const MAP = typeClass<MapValue>('a MAP', ({ kind }) => kind === 'map');
export const STRUCT = typeClass<readonly Value[]>('a STRUCT', ({ kind }) => kind === 'struct');

export function oneOf(...choices: readonly Expectation[]): TypeClass {
  const name = choices.map(describeExpectation).join(' or ');
  return { ...typeClass(name, (type) => choices.some((choice) => meets(type, choice))), choices };
}

/** Whether a type meets an expectation as it is, with no cast. */
export function meets(type: DataType, expected: Expectation): boolean {
  if (expected.kind === 'class') return expected.accepts(type);
  if (expected.kind === 'array') return type.kind === 'array' && meets(type.elementType, expected.elementType);
  if (expected.kind === 'map') {
    return type.kind === 'map' && meets(type.keyType, expected.keyType) && meets(type.valueType, expected.valueType);
  }
  if (expected.kind === 'decimal' || expected.kind === 'struct') return sqlName(type) === sqlName(expected);
  return type.kind === expected.kind;
}

export function describeExpectation(expected: Expectation): string {
  return expected.kind === 'class' ? expected.name : sqlName(expected);
}
