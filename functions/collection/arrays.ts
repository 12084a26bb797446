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
import { ARRAY_OR_NULL, arrayAt, emptyElementType, joinArrays, lengthCheck } from './parameters.js';

/**
 * An array of its arguments, which are cast to one type.
 * @param ...values The elements.
 * @returns An ARRAY of their common type.
 * @nulls A NULL is an element like any other.
 * @see struct, map, sequence
 * @example fromColumns({ low: [3, 5], high: [11, null] }).select(F.array('low', 'high')) // [3, 11]; [5, null]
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
    (call) =>
      new ArrayType(
        call.types[0] ?? emptyElementType(call),
        call.args.some((arg) => arg.nullable),
      ),
  ),
  nullable: false,
  kernel: (...items) => items,
});

/**
 * An array that holds one value several times.
 * @param element The value.
 * @param count How many times. Less than 1 gives an empty array.
 * @returns An ARRAY of the type of `element`.
 * @nulls A NULL `element` is repeated like any other.
 * @see repeat
 * @example fromColumns({ word: ['la', null] }).select(F.array_repeat('word', 3)) // [la, la, la]; [null, null, null]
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
 * A run of an array's elements.
 * @param array The array.
 * @param start Where the run begins. The first element is 1 and the last -1. 0 fails.
 * @param length The most elements to take. A negative one fails.
 * @returns The type of `array`.
 * @see element_at, substring
 * @example fromColumns({ sizes: [[36, 38, 40, 42], [44]] }).select(F.slice('sizes', 2, 2)) // [38, 40]; []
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
 * The elements of several arrays, in one array.
 * @param arrays An array of arrays.
 * @returns The type of the inner arrays.
 * @nulls The result is NULL too if one of the inner arrays is.
 * @see concat, explode
 * @example fromColumns({ weeks: [[[1, 2], [3]]] }).select(F.flatten('weeks')) // [1, 2, 3]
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
 * @param ...arrays The arrays to pair up.
 * @returns An ARRAY of structs, whose fields are named after the arrays' columns, or else `0`, `1` and so on.
 * @see zip_with, inline
 * @example fromColumns({ items: [['tea', 'rice']], counts: [[3, 2]] })
 *   .select(F.arrays_zip('items', 'counts')) // [{tea, 3}, {rice, 2}]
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
 * The elements of an array as one text.
 * @param array The array.
 * @param separator What stands between two elements.
 * @param [nullText] What to write for a NULL element.
 * @nulls NULL elements are left out, unless `nullText` is given.
 * @see concat_ws, split, listagg
 * @example fromColumns({ tags: [['hot', null, 'new']] }).select(F.array_join('tags', ', ')) // hot, new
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
