// Making arrays, and taking them apart.
import { invalidParameter, unexpectedInputType } from '../../lib/errors/arguments.js';
import { TEXT } from '../define/collations.js';
import {
  ANY,
  ARRAY,
  type Argument,
  type ArrayOf,
  ArrayType,
  type ElementOf,
  type Fixed,
  INT,
  type OrNull,
  StructType,
  VOID,
  type Value,
  arrayOf,
  commonType,
  computed,
  exactly,
  field,
  literal,
  optional,
  orNull,
  sameAs,
  scalar,
  sizeCheck,
} from '../define/index.js';
import { ARRAY_OR_NULL, arrayAt, joinArrays, lengthCheck } from './parameters.js';

/**
 * An array of its arguments, which are cast to one type.
 * @example sql`SELECT array(4, 2.5, NULL)` // [4.0, 2.5, null]
 */
export const array = scalar({
  args: [],
  rest: orNull(ANY),
  coerce: (call) => {
    const common = call.args.length > 0 ? commonType(call, call.types) : VOID;
    return call.types.map(() => common);
  },
  copiesText: true,
  returns: computed<ArrayOf<Argument<number>>>(
    ({ args, types }) =>
      new ArrayType(
        types[0] ?? VOID,
        args.some((arg) => arg.nullable),
      ),
  ),
  nullable: false,
  kernel: (...items) => items,
});

/**
 * An array that holds `element` `count` times.
 * @example sql`SELECT array_repeat('la', 3)` // [la, la, la]
 */
export const array_repeat = scalar({
  args: [orNull(ANY), exactly(INT)],
  returns: arrayOf(0),
  nullable: ({ args }) => args[1].nullable,
  prepare: (call) => {
    const checkLength = lengthCheck(call);
    return (element: Value, count: number) => {
      checkLength(count);
      return new Array<Value>(Math.max(count, 0)).fill(element);
    };
  },
});

/**
 * The part of `array` that begins at `start` and has up to `length` elements. The first is 1, and the last is -1.
 * @example sql`SELECT slice(array(10, 20, 30, 40), -3, 2)` // [20, 30]
 */
export const slice = scalar({
  args: [ARRAY_OR_NULL, INT, INT],
  returns: sameAs(0),
  kernel: (items, start, length) => {
    if (start === 0) throw invalidParameter('START', 'The start of `slice` counts from 1 or from -1, and is never 0.');
    if (length < 0) throw invalidParameter('LENGTH', `The length of \`slice\` cannot be negative, as ${length} is.`);
    const first = start < 0 ? start + items.length : start - 1;
    return first < 0 ? [] : items.slice(first, first + length);
  },
});

/**
 * The elements of the arrays in `arrays`, in one array. It is NULL if one of them is.
 * @example sql`SELECT flatten(array(array(1), array(), array(2, 3)))` // [1, 2, 3]
 */
export const flatten = scalar({
  args: [ARRAY],
  check: (call) => {
    if (arrayAt(call).elementType.kind === 'array') return;
    throw unexpectedInputType(call.name, 0, 'an ARRAY of arrays', call.args[0]);
  },
  returns: computed<OrNull<ElementOf<Argument<0>>>>((call) => arrayAt(call).elementType),
  nullable: (call) => call.args[0].nullable || arrayAt(call).containsNull,
  prepare: (call) => {
    const checkLength = lengthCheck(call);
    return (arrays: readonly Value[]) => (arrays.includes(null) ? null : joinArrays(arrays as Value[][], checkLength));
  },
});

/**
 * An array of structs, of which the nth has the nth element of each of the arrays. Shorter arrays are padded with NULL.
 * @example sql`SELECT arrays_zip(array(1, 2), array('one'))` // [{1, one}, {2, null}]
 */
export const arrays_zip = scalar({
  args: [],
  rest: ARRAY_OR_NULL,
  returns: computed<Fixed<Record<string, unknown>[] | null>>((call) => {
    const fields = call.args.map((_, at) => field(call.labels[at] ?? String(at), arrayAt(call, at).elementType));
    return new ArrayType(new StructType(fields), false);
  }),
  kernel: (...arrays) => {
    const length = arrays.reduce((longest, items) => Math.max(longest, items.length), 0);
    const rows: Value[] = [];
    for (let index = 0; index < length; index++)
      rows.push(arrays.map((items) => (index < items.length ? items[index] : null)));
    return rows;
  },
});

/**
 * The elements of `array` as text, with `separator` between them. NULLs are left out, or written as `nullText`.
 * @example sql`SELECT array_join(array('tea', NULL, 'rice'), ' + ', '?')` // tea + ? + rice
 */
export const array_join = scalar({
  args: [new ArrayType(TEXT), literal(exactly(TEXT)), optional(literal(exactly(TEXT)))],
  returns: TEXT,
  prepare: (call) => {
    const checkSize = sizeCheck(call);
    return (items: readonly Value[], separator: string, nullText?: string) => {
      const present =
        nullText === undefined ? items.filter((item) => item !== null) : items.map((item) => item ?? nullText);
      const parts = present as string[];
      checkSize(parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length));

      return parts.join(separator);
    };
  },
});
