// Generators that are given whole rows.
import { nonConstantArgument, typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import { typesDisagree } from '../../lib/errors/collection.js';
import { sameType } from '../../lib/types/predicates.js';
import { arrayAt, lengthCheck } from '../collection/parameters.js';
import {
  ANY,
  ARRAY,
  type Call,
  type GeneratorKernel,
  type StructField,
  VOID,
  type Value,
  field,
  generator,
  orNull,
} from '../define/index.js';

function structRows(call: Call): { fields: StructField[]; kernel: GeneratorKernel } {
  const { elementType, containsNull } = arrayAt(call);
  if (elementType.kind !== 'struct') throw unexpectedInputType(call.name, 0, 'an ARRAY of structs', call.args[0]);
  const fields = elementType.fields.map((each) => ({ ...each, nullable: each.nullable || containsNull }));
  return {
    fields,
    kernel: (rows: readonly (readonly Value[] | null)[]) => fields.map((_, at) => rows.map((row) => row && row[at])),
  };
}

const ofStructs = { args: [ARRAY], names: ['input'], prepare: structRows } as const;

/**
 * One row for each struct in an array, with a column for each field.
 * @param input An array of structs.
 * @returns A column for each field of the structs.
 * @nulls An empty or NULL array gives no row, and a NULL struct a row of NULLs.
 * @see explode, arrays_zip
 * @example fromColumns({ id: [1, 2], lines: [[{ item: 'tea', count: 3 }], []] })
 *   .select('id', F.inline('lines')) // (1, tea, 3)
 * @example sql`SELECT inline(array(('tea', 3), ('rice', 2)))` // (tea, 3); (rice, 2)
 */
export const inline = generator(ofStructs);

/**
 * Like {@link inline}, but it keeps the rows that `inline` drops.
 * @nulls An empty or NULL array gives one row of NULLs.
 * @example fromColumns({ id: [1, 2], lines: [[{ item: 'tea', count: 3 }], []] })
 *   .select('id', F.inline_outer('lines')) // (1, tea, 3); (2, NULL, NULL)
 * @example sql`SELECT inline_outer(CAST(NULL AS ARRAY<STRUCT<a: INT, b: INT>>))` // (NULL, NULL)
 */
export const inline_outer = generator({ ...ofStructs, outer: true });

function rowCount(call: Call): number {
  const { name, args, types } = call;
  if (types[0].kind !== 'int') throw unexpectedInputType(name, 0, 'INT', args[0]);
  const count = call.constant(0) as number | null | undefined;
  if (count === undefined) throw nonConstantArgument(name, 0, args[0]);
  if (count === null || count < 1) throw typeMismatch('VALUE_OUT_OF_RANGE', '`stack` must make at least one row.');
  lengthCheck(call)(count);
  return count;
}

/**
 * Lays values out in several rows, a row at a time. NULLs fill what is left.
 * @param count The number of rows: a constant INT.
 * @param ...values The cells. Those that land in one column must have one type.
 * @returns The columns `col0`, `col1` and so on.
 * @nulls A NULL is a cell like any other.
 * @example fromColumns({ low: [3], high: [11] })
 *   .select(F.stack(2, lit('low'), 'low', lit('high'), 'high')) // (low, 3); (high, 11)
 * @example sql`SELECT stack(2, 'tea', 3, 'rice')` // (tea, 3); (rice, NULL)
 */
export const stack = generator({
  args: [ANY, orNull(ANY)],
  rest: orNull(ANY),
  prepare: (call) => {
    const length = rowCount(call);
    const width = Math.ceil((call.args.length - 1) / length);
    const fields = Array.from({ length: width }, (_, column) => {
      const types = call.types.slice(1).filter(({ kind }, index) => index % width === column && kind !== 'void');
      if (types.some((type) => !sameType(type, types[0])))
        throw typesDisagree('STACK_COLUMN_DIFF_TYPES', call.name, types);
      return field(`col${column}`, types[0] ?? VOID);
    });
    return {
      fields,
      kernel: (_: number, ...values: Value[]) =>
        fields.map((_, column) => {
          const cells = new Array<Value>(length);
          for (let row = 0; row < length; row++) cells[row] = values.at(row * width + column) ?? null;
          return cells;
        }),
    };
  },
});
