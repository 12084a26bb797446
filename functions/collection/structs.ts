import { typeMismatch, wrongArgumentCount } from '../../lib/errors/arguments.js';
import { excerpt } from '../../lib/errors/text.js';
import {
  ANY,
  type Call,
  type Fixed,
  type StructOf,
  StructType,
  computed,
  field,
  orNull,
  scalar,
} from '../define/index.js';
import { everyOther } from './parameters.js';

/**
 * A struct of its arguments.
 * @param ...fields The values. A field is named after its column or alias, or else `col1`, `col2` and so on.
 * @returns A STRUCT of the fields.
 * @nulls A NULL value is a NULL field. The struct itself is never NULL.
 * @see to_json
 * @example fromColumns({ town: ['Oslo', 'Voss'], zip: [150, null] })
 *   .select(F.struct('town', 'zip')) // {Oslo, 150}; {Voss, null}
 * @example sql`SELECT struct('Oslo' AS city, 59.9 AS latitude).city` // Oslo
 */
export const struct = scalar({
  args: [],
  rest: orNull(ANY),
  copiesText: true,
  returns: computed<StructOf>(
    ({ args, labels }) =>
      new StructType(
        args.map(({ type, nullable }, index) => field(labels[index] ?? `col${index + 1}`, type, nullable)),
      ),
  ),
  nullable: false,
  // In SQL `(a, b)` is the same function under another name.
  display: (texts, { name, labels }) =>
    name === 'struct'
      ? `struct(${texts.join(', ')})`
      : `named_struct(${texts.map((text, index) => `${labels[index] ?? `col${index + 1}`}, ${text}`).join(', ')})`,

  kernel: (...values) => values,
});

function fieldName(call: Call, index: number): string {
  const name = call.types[index].kind === 'string' ? call.constant(index) : undefined;
  if (typeof name === 'string') return name;
  throw typeMismatch(
    name === null ? 'UNEXPECTED_NULL' : 'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING',
    `A field's name must be a constant string, and ${excerpt(call.args[index].text)} is none.`,
  );
}

function namedFields(call: Call): StructType {
  const { name, args } = call;
  if (args.length % 2 === 1) throw wrongArgumentCount(name, 'an even number of', args.length);
  const values = everyOther(args, 1);
  return new StructType(values.map(({ type, nullable }, index) => field(fieldName(call, 2 * index), type, nullable)));
}

/**
 * A struct whose fields are named by constants.
 * @param ...namesAndValues A field's name, its value, the next name, and so on.
 * @returns A STRUCT of the fields.
 * @nulls A NULL value is a NULL field. The struct itself is never NULL.
 * @see to_json
 * @example fromColumns({ town: ['Oslo'] })
 *   .select(F.named_struct(lit('name'), 'town', lit('capital'), lit(true))) // {Oslo, true}
 * @example sql`SELECT named_struct('w', 4, 'h', 3).h` // 3
 */
export const named_struct = scalar({
  args: [],
  rest: orNull(ANY),
  copiesText: true,
  returns: computed<Fixed<Record<string, unknown>>>(namedFields),
  nullable: false,
  kernel: (...items) => everyOther(items, 1),
});
