// Gives the strings of one call a common collation, and passes it on to the result.
import { collationMismatch } from '../../lib/errors/collations.js';
import { castTo } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { CallSite } from '../../lib/plan/function.js';
import {
  ArrayType,
  DEFAULT_COLLATION,
  type DataType,
  MapType,
  StringType,
  StructType,
} from '../../lib/types/data-type.js';
import { containsType, innerTypes } from '../../lib/types/predicates.js';
import { INDETERMINATE } from '../../lib/values/text/collation.js';
import type { Call } from './call.js';
import type { Parameter } from './parameter.js';

/**
 * A STRING that takes part in collation. The arguments for such parameters are given one collation, and such a
 * result, alone or in arrays, has that of the first string argument.
 */
export const TEXT = new StringType();

/** How firmly an expression holds to its collation: a literal yields to a column, and a column to COLLATE. */
const [DEFAULT, IMPLICIT, EXPLICIT] = [0, 1, 2];

const isString = (type: DataType): boolean => type.kind === 'string';
const isCollated = (type: DataType): boolean => type.kind === 'string' && type.collation !== DEFAULT_COLLATION;
const holdsText = ({ type }: Bound): boolean => containsType(type, isString);

function strengthOf(node: Bound): number {
  if (node.kind === 'reference' || node.kind === 'subquery' || node.kind === 'over') return IMPLICIT;
  if (node.collationStrength) return node.collationStrength === 'explicit' ? EXPLICIT : IMPLICIT;
  const sources = node.args.filter(holdsText);
  return sources.reduce((strongest, source) => Math.max(strongest, strengthOf(source)), DEFAULT);
}

function collationsIn(type: DataType): string[] {
  return type.kind === 'string' ? [type.collation] : innerTypes(type).flatMap(collationsIn);
}

function withCollation(type: DataType, collation: string): DataType {
  const inner = (nested: DataType): DataType => withCollation(nested, collation);
  switch (type.kind) {
    case 'string':
      return new StringType(collation);
    case 'array':
      return new ArrayType(inner(type.elementType), type.containsNull);
    case 'map':
      return new MapType(inner(type.keyType), inner(type.valueType), type.valueContainsNull);
    case 'struct':
      return new StructType(type.fields.map((field) => ({ ...field, dataType: inner(field.dataType) })));
    default:
      return type;
  }
}

function recollated(arg: Bound, collation: string, site: Pick<CallSite, 'settings'>): Bound {
  if (collationsIn(arg.type).every((own) => own === collation)) return arg;
  const type = withCollation(arg.type, collation);
  if (arg.kind !== 'constant') return castTo(arg, type, site.settings);
  if (typeof arg.value !== 'string') return { ...arg, type };
  return { ...arg, type, text: collation === DEFAULT_COLLATION ? arg.value : `'${arg.value}' collate ${collation}` };
}

/** Casts the arguments that hold text to the collation of the strongest of them. A tie leaves it indeterminate. */
export function shareCollation(
  args: readonly Bound[],
  site: Pick<CallSite, 'name' | 'settings'>,
  isIncluded: (index: number) => boolean = () => true,
): readonly Bound[] {
  if (!args.some((arg) => containsType(arg.type, isCollated))) return args;
  // A map or a struct of several collations has no one to give or take.
  const takesPart = (arg: Bound, index: number): boolean =>
    isIncluded(index) && new Set(collationsIn(arg.type)).size === 1;
  const claims = args.filter(takesPart).map((arg) => ({ name: collationsIn(arg.type)[0], strength: strengthOf(arg) }));
  const strongest = claims.reduce((most, { strength }) => Math.max(most, strength), DEFAULT);
  const winners = claims.filter(
    ({ name, strength }) => strength === strongest && (strength > DEFAULT || name !== DEFAULT_COLLATION),
  );
  const names = [...new Set(winners.map(({ name }) => name))];
  if (names.length === 0) return args;
  if (names.length > 1 && strongest === EXPLICIT) throw collationMismatch(site.name, names);
  const shared = names.length > 1 ? INDETERMINATE : names[0];
  return args.map((arg, index) => (takesPart(arg, index) ? recollated(arg, shared, site) : arg));
}

export function unifyCollations(
  args: readonly Bound[],
  parameters: readonly Parameter[],
  site: CallSite,
): readonly Bound[] {
  return shareCollation(args, site, (index) => {
    const { expected } = parameters[index];
    return (
      expected === TEXT ||
      (expected.kind === 'array' && expected.elementType === TEXT) ||
      (expected.kind === 'class' && expected.choices?.includes(TEXT) === true)
    );
  });
}

export function collatedResult(type: DataType, { types }: Call): DataType {
  if (!containsType(type, (inner) => inner === TEXT)) return type;
  return withCollation(type, types.flatMap(collationsIn).at(0) ?? DEFAULT_COLLATION);
}
