import {
  ARRAY,
  type AnyArrayType,
  type AnyMapType,
  type Argument,
  type Exploded,
  type Call,
  type GeneratorKernel,
  INT,
  MAP,
  type MapValue,
  type StructField,
  type Value,
  exactly,
  field,
  generator,
  oneOf,
  ruled,
} from '../define/index.js';

interface Output {
  readonly fields: readonly StructField[];
  readonly kernel: GeneratorKernel;
}

function entries({ types }: Call): Output {
  const type = types[0] as AnyArrayType | AnyMapType;
  if (type.kind === 'array') {
    return {
      fields: [field('col', type.elementType, type.containsNull)],
      kernel: (items: readonly Value[]) => [items],
    };
  }
  return {
    fields: [field('key', type.keyType, false), field('value', type.valueType, type.valueContainsNull)],
    kernel: ({ keys, values }: MapValue) => [keys, values],
  };
}

function numberedEntries(call: Call): Output {
  const { fields, kernel } = entries(call);
  return {
    fields: [field('pos', INT, false), ...fields],
    kernel: (collection) => {
      const columns = kernel(collection);
      return columns && [columns[0].map((_, position) => position), ...columns];
    },
  };
}

const ofCollection = { args: [exactly(oneOf(ARRAY, MAP))], names: ['collection'] } as const;
const plain = { ...ofCollection, unnests: 'entries', prepare: entries } as const;
const numbered = { ...ofCollection, unnests: 'numbered entries', prepare: numberedEntries } as const;

/**
 * One row for each element of an array, or each entry of a map.
 * @param collection An array or a map.
 * @returns The column `col` for an array, and the columns `key` and `value` for a map.
 * @nulls An empty or NULL collection gives no row.
 * @see inline, collect_list, split
 * @example fromColumns({ id: [1, 2], tags: [['hot', 'new'], []] })
 *   .select('id', F.explode('tags')) // (1, hot); (1, new)
 * @example sql`SELECT explode(array('tea', 'rice'))` // tea; rice
 */
export const explode = generator({ ...plain, returns: ruled<Exploded<Argument<0>>>() });

/**
 * Like {@link explode}, but it keeps the rows that `explode` drops.
 * @nulls An empty or NULL collection gives one row of NULLs.
 * @example fromColumns({ id: [1, 2], tags: [['hot', 'new'], []] })
 *   .select('id', F.explode_outer('tags')) // (1, hot); (1, new); (2, NULL)
 * @example sql`SELECT explode_outer(array())` // NULL
 */
export const explode_outer = generator({
  ...plain,
  returns: ruled<Exploded<Argument<0>, never, null>>(),
  outer: true,
});

/**
 * Like {@link explode}, with each element's position, counted from 0.
 * @param collection An array or a map.
 * @returns The column `pos`, an INT, and then those of {@link explode}.
 * @nulls An empty or NULL collection gives no row.
 * @example fromColumns({ id: [1, 2], tags: [['hot', 'new'], []] })
 *   .select('id', F.posexplode('tags')) // (1, 0, hot); (1, 1, new)
 * @example sql`SELECT posexplode(array('tea', 'rice'))` // (0, tea); (1, rice)
 */
export const posexplode = generator({
  ...numbered,
  returns: ruled<Exploded<Argument<0>, number>>(),
});

/**
 * Like {@link posexplode}, but it keeps the rows that `posexplode` drops.
 * @nulls An empty or NULL collection gives one row of NULLs.
 * @example fromColumns({ id: [1, 2], tags: [['hot', 'new'], []] })
 *   .select('id', F.posexplode_outer('tags')) // (1, 0, hot); (1, 1, new); (2, NULL, NULL)
 * @example sql`SELECT posexplode_outer(array())` // (NULL, NULL)
 */
export const posexplode_outer = generator({
  ...numbered,
  returns: ruled<Exploded<Argument<0>, number, null>>(),
  outer: true,
});
