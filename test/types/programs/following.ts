// The row type follows the query.
import type { Dayjs } from 'dayjs';
import type { Decimal } from 'decimal.js';
import {
  Window,
  col,
  createDataFrame,
  fromColumns,
  functions as F,
  lit,
  range,
  sql,
  types,
  udf,
  when,
} from 'flintframe';
import type { List, Map as ImmutableMap, RecordOf } from 'immutable';
import { customers, orders, rows } from './fixtures.js';

const small = orders.select('id', 'customer');
rows<{ id: number; customer: string }>()(small);
rows<{ id: number; customer: string }>()(orders.select(['id', col('customer')]));
rows<{ ID: number }>()(orders.select('ID'));
rows<{ city: string; lat: number | null }>()(orders.select('ship.city', col('ship.geo.lat')));
rows<{ city: string; geo: { lat: number } | null }>()(orders.select('ship.*'));
rows<{ id: number; customer: string; one: number }>()(small.select('*', lit(1).alias('one')));
rows<{ id: string; customer: string }>()(small.withColumn('id', col('id').cast('string')));
rows<{ id: number; customer: string; a: number; b: boolean }>()(
  small.withColumns({ a: col('id').plus(1), b: col('id').gt(1) }),
);
rows<{ id: number; who: string }>()(small.withColumnRenamed('customer', 'who'));
rows<{ key: number; who: string }>()(small.withColumnsRenamed({ id: 'key', customer: 'who' }));
rows<{ id: number }>()(small.drop('customer', 'absent'));
rows<{ id: number }>()(small.drop(col('customer')));
rows<{ a: unknown; b: unknown }>()(small.toDF('a', 'b'));
rows<{ id: string; at: Decimal; d: number | null }>()(
  orders.select(
    col('id').cast('string'),
    col('total').cast('DECIMAL(9, 2)').alias('at'),
    col('id').try_cast(types.DoubleType()).alias('d'),
  ),
);

rows<{ customer: string; count: number }>()(orders.groupBy('customer').count());
rows<{ customer: string | null; count: number }>()(orders.rollup('customer').count());
rows<{ customer: string; 'sum(total)': number | null }>()(orders.groupBy('customer').sum('total'));
rows<{ customer: string; n: number; last: Date | null; ids: number[]; sum: number | null; mean: number | null }>()(
  orders
    .groupBy('customer')
    .agg(
      F.count('*').alias('n'),
      F.max('at').alias('last'),
      F.collect_list('id').alias('ids'),
      F.sum('total').alias('sum'),
      F.avg('total').alias('mean'),
    ),
);
rows<{ n: number; before: Date | null }>()(
  orders.select(
    F.row_number().over(Window.orderBy('at')).alias('n'),
    F.lag('at').over(Window.orderBy('id')).alias('before'),
  ),
);

rows<{ tag: string }>()(orders.select(F.explode('tags').alias('tag')));
rows<{ col: string | null }>()(orders.select(F.explode_outer('tags')));
rows<{ key: string; value: number }>()(orders.select(F.explode('stock')));
rows<{ i: number; tag: string }>()(orders.select(F.posexplode('tags').alias('i', 'tag')));

rows<{ a: string | null; b: string }>()(
  orders.select(
    when(col('id').gt(1), 'x').alias('a'),
    when(col('id').gt(1), 'x').when(col('id').gt(0), 'y').otherwise('z').alias('b'),
  ),
);
rows<{ up: string; text: string; sizes: number[] | null; both: { id: number; note: string | null } }>()(
  orders.select(
    F.upper('customer').alias('up'),
    F.coalesce('note', lit('none')).alias('text'),
    F.transform('tags', (tag) => F.length(tag)).alias('sizes'),
    F.struct('id', 'note').alias('both'),
  ),
);
rows<{ tag: string | null; city: string }>()(
  orders.select(col('tags').getItem(0).alias('tag'), col('ship').getField('city').alias('city')),
);
rows<{ twice: number | null }>()(orders.select(udf((n: number) => n * 2, 'int')('id').alias('twice')));
rows<{ id: number; customer: string; note: string }>()(orders.select('id', 'customer', 'note').fillna({ note: '' }));

rows<{ id: number; customer: string; tier: number }>()(small.join(customers, 'customer'));
rows<{ id: number; customer: string; tier: number | null }>()(small.join(customers, ['customer'], 'left_outer'));
rows<{ id: number | null; customer: string; tier: number }>()(small.join(customers, 'customer', 'right'));
rows<{ id: number | null; customer: string; tier: number | null }>()(small.join(customers, 'customer', 'outer'));
rows<{ id: number; customer: string }>()(small.join(customers, 'customer', 'anti'));
rows<{ tier: number | null }>()(small.join(customers, col('id').eq(col('tier')), 'left').select(customers.col('tier')));
rows<{ customer: string | null }>()(orders.select('customer').union(orders.select('note')));
rows<{ id: number | null; customer: string; tier: number | null }>()(small.unionByName(customers, true));

rows<{ id: number }>()(range(3));
rows<{ a: number | null; b: string | null }>()(createDataFrame([{ a: 1 }, { a: null, b: 'x' }]));
declare const rich: {
  n: bigint;
  day: Dayjs;
  list: List<number>;
  map: ImmutableMap<string, Date>;
  record: RecordOf<{ x: string }>;
};
rows<{ n: number | bigint; day: Date; list: number[]; map: Map<string, Date>; record: { x: string } }>()(
  createDataFrame([rich]),
);
rows<{ id: number; name: string | null; price: Decimal | null; tags: (string | null)[] | null }>()(
  createDataFrame([], 'id INT NOT NULL, name string, price DECIMAL(9,2), tags ARRAY<STRING>'),
);
rows<{ x: number; y: string | null }>()(fromColumns({ x: new Float64Array(2), y: ['a', null] }));
rows<Record<string, unknown>>()(sql('SELECT 1'));
rows<{ a: unknown; n: number }>()(sql('SELECT 1').groupBy('a').agg(F.count('*').alias('n')));
rows<{ a: number }>()(sql('SELECT 1 AS a').to<{ a: number }>());

export const texts: string[] = (await orders.collect({ dates: 'string' })).map((row) => row.at);
export const ids: number[] = (await orders.toColumns()).id;
// @ts-expect-error A BIGINT may now be a bigint.
export const id: number = (await orders.collect({ bigint: true }))[0].id;
// @ts-expect-error What cannot be known is not `any`.
export const guess: number = (await sql('SELECT 1').collect())[0].a;
