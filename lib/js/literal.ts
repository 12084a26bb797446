import { type Expression, type Literal, literalOf } from '../plan/expression.js';
import { Settings } from '../settings.js';
import { BIGINT, BOOLEAN, DOUBLE, INT, STRING, VOID } from '../types/data-type.js';
import { UTC } from '../values/datetime/zone.js';
import { Descent, entriesOf, fieldsOf, itemsOf, kindOf } from './classify.js';
import { fromJs } from './from-js.js';
import { TypeInference } from './infer-type.js';

/** A JS value as one literal. Unlike in a column of data, an integer that fits is an INT. */
export function literalFromJs(value: unknown): Literal {
  if (value === null || value === undefined) return literalOf(VOID, null);
  if (typeof value === 'string') return literalOf(STRING, value);
  if (typeof value === 'boolean') return literalOf(BOOLEAN, value);
  if (typeof value === 'number') {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) return literalOf(DOUBLE, value);
    return literalOf((value | 0) === value ? INT : BIGINT, value);
  }
  const { type } = TypeInference.start(Settings.initial).add(value);
  return literalOf(type, fromJs(type, UTC)(value));
}

/**
 * A JS value as an expression. Collections become calls, so that their items meet Spark's rules for a common type.
 * @param embedded Gives the expression of a value, at any depth, that already is one.
 */
export function literalExpression(value: unknown, embedded: (part: unknown) => Expression | undefined): Expression {
  let descent: Descent | undefined;
  const convert = (part: unknown): Expression => {
    const ready = embedded(part);
    if (ready) return ready;
    const kind = kindOf(part);
    if (kind !== 'array' && kind !== 'map' && kind !== 'struct') return literalFromJs(part);
    const items =
      kind === 'array' ? itemsOf(part) : (kind === 'map' ? entriesOf(part) : Object.entries(fieldsOf(part))).flat();
    const args = (descent ??= new Descent(Settings.initial)).into(part, () => Array.from(items, convert));
    return { kind: 'call', name: kind === 'struct' ? 'named_struct' : kind, args };
  };
  return convert(value);
}
