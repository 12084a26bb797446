// The types keep what they know, take ordinary code, and refuse sure mistakes.
import {
  type Column,
  type DataFrame,
  type Decimal,
  col,
  functions as F,
  lit,
  read,
  sql,
  types,
  when,
} from 'flintframe';
import { customers, orders, rows } from './fixtures.js';

declare const names: string[];
declare const flag: boolean;

const conditions = [col('total').gt(1), col('note').isNotNull(), F.length('customer').lt(9)];
orders.where(conditions.reduce((all, next) => all.and(next)));
const either = [col('id').gt(1), col('note').eq('')].reduce((all, next) => all.or(next));
rows<{ ok: boolean | null }>()(orders.withColumn('ok', either).select('ok'));
orders.select(names.map((name) => col(name)).reduce((all, next) => all.plus(next)));
orders.select([col('id'), col('total')].reduce<Column>((all, next) => all.plus(next), lit(0)));
let value = col(names[0]);
value = F.upper(value.cast('string'));
orders.select(value);

rows<{ a: string; b: string | null; year: number; abs: number; round: number; far: boolean; json: string | null }>()(
  orders.select(
    F.upper(F.trim('customer')).alias('a'),
    F.upper(F.trim('note')).alias('b'),
    F.year('at').alias('year'),
    F.abs('total').alias('abs'),
    F.round(F.abs('total').plus(1), 2).alias('round'),
    F.length('customer').gt(1).alias('far'),
    F.get_json_object('customer', '$.a').alias('json'),
  ),
);

rows<{ spread: string | null; listed: string | null; at: number | null; best: number[] | null }>()(
  orders.select(
    F.concat(...names).alias('spread'),
    F.concat(names).alias('listed'),
    F.instr('customer', 'a', 'id', lit(2)).alias('at'),
    F.max_by('id', 'total', 3).alias('best'),
  ),
);

interface Both<A, B> {
  a: string | A;
  b: number | B;
}
declare const gaps: DataFrame<Both<null, null>>;
const [a, b] = [col('a').isNotNull(), col('b').isNotNull()];
rows<Both<never, null>>()(gaps.where(a));
rows<Both<never, never>>()(gaps.filter(a.and(col('b').gt(1)).and(b)));
rows<Both<null, null>>()(gaps.where(a.or(b)).where(a.not()).where(a.eq(false)));
rows<Both<null, null>>()(gaps.where(flag ? a : b).where(flag ? a : col('a').isNull()));
rows<Both<null, null>>()(gaps.where(when(b, a).otherwise(true)).where(F.coalesce('a', lit('')).alias('a').isNotNull()));
rows<Both<null, null>>()(gaps.where(col(flag ? 'a' : 'b').isNotNull()).where(col(names[0]).isNotNull()));
rows<Both<null, null>>()(gaps.where([a, b].reduce((all, next) => all.or(next))).where(flag ? a : 'true'));
rows<Both<never, never>>()(gaps.dropna());
rows<Both<null, never>>()(gaps.dropna({ subset: ['b'] }));
rows<Both<never, null>>()(gaps.na.drop('any', null, 'a'));
rows<Both<null, null>>()(gaps.dropna('all').dropna({ thresh: 1 }).dropna(null, 1).dropna({ how: 'all' }));
rows<Both<null, null>>()(gaps.dropna({ subset: names }).dropna({ subset: flag ? 'a' : 'b' }));

rows<{ v: { id: number | null; price: Decimal | null } | null; list: (string | null)[] | null; any: unknown }>()(
  orders.select(
    F.from_json('note', 'id INT NOT NULL, price DECIMAL(9,2)').alias('v'),
    F.from_json('note', types.ArrayType(types.StringType())).alias('list'),
    F.from_json('note', names[0]).alias('any'),
  ),
);
rows<{ [name: string]: unknown; id: number | null }>()(
  orders.select(F.from_csv('note', 'id INT').alias('v')).select('v.*'),
);

const small = orders.select('id', 'customer');
const pairs = small.alias('o').join(customers.alias('c'), col('o.customer').eq(col('c.customer')), 'left');
rows<{ [name: string]: unknown; id: number; customer: string }>()(small.alias('e').select('e.*'));
rows<{ [name: string]: unknown; tier: number | null; customer: string | null }>()(
  pairs.where(col('id').gt(1)).select(col('c.*')),
);
rows<Record<string, unknown>>()(sql('SELECT 1').alias('e').select('e.*').to());

rows<{ id: number; customer: string; tier: number | null }>()(small.join(customers, { on: 'customer', how: 'left' }));
rows<{ id: number; customer: string; tier: number }>()(small.join(customers, { on: ['customer'] }));
rows<{ id: number; customer: string; tier: number }>()(small.join(customers));
rows<{ id: number; customer: string }>()(small.join(customers, 'customer', { how: 'semi' }));
rows<{ id: number | null; customer: string; tier: number | null }>()(
  small.unionByName(customers, { allowMissingColumns: true }),
);
rows<{ id: number; k: string; v: unknown }>()(
  orders.unpivot({ ids: ['id'], values: ['total'], variableColumnName: 'k', valueColumnName: 'v' }),
);
await orders
  .fillna('', { subset: ['note'] })
  .replace('a', 'b', { subset: 'note' })
  .replace({ a: 'b' }, { subset: 'note' })
  .dropDuplicates({ subset: ['id'] })
  .sample({ fraction: 0.5, seed: 1 })
  .show({ truncate: false });

const [json] = await orders.select('at', 'stock', col('id').cast('decimal').alias('d')).collect({ json: true });
export const plain: { at: string; stock: Record<string, number>; d: string } = json;
export const [{ d }]: { d: number }[] = await orders
  .select(lit(1).cast('decimal').alias('d'))
  .collect({ decimals: 'number' });

type Open<Row> = Row & Record<string, unknown>;
rows<Open<{ [name: string]: unknown; id: number | null; at: Date | null }>>()(
  read.schema('id INT NOT NULL, at DATE').option('sep', ';').csv('a.csv'),
);
rows<Open<{ [name: string]: unknown; id: number | null }>>()(read.json(new Blob([]), { schema: 'id INT' }));
rows<Open<{ [name: string]: unknown; id: number | null }>>()(
  read.options({ schema: 'id INT' }).format('csv').load(['a.csv', 'b.csv.gz']),
);
rows<Open<{ [name: string]: unknown; id: number | null }>>()(read.parquet(names[0], { schema: 'id INT' }));
rows<{ name: string }>()(read.schema('id INT').csv<{ name: string }>('a.csv'));
rows<Record<string, unknown>>()(read.schema(names[0]).csv('a.csv'));

// What is known goes through the steps that follow.
const sales = read.schema('id INT, shop STRING').csv('a.csv');
rows<{ id: number; loud: string }>()(sales.dropna().select('id', F.upper('shop').alias('loud')));
rows<{ shop: string | null; most: number | null }>()(sales.groupBy('shop').agg(F.max('id').alias('most')));
rows<{ a: string; count: number }>()(gaps.where(a).orderBy('b').limit(1).groupBy('a').count());
rows<{ a: string; c: number }>()(
  gaps
    .dropna()
    .withColumnRenamed('b', 'c')
    .union(gaps.dropna().select('a', col('b').alias('c'))),
);
rows<{ a: string | null; b: number | null }>()(gaps.dropna().unionByName(gaps));
rows<{ customer: string; note: string }>()(customers.join(orders.dropna(), 'customer').select('customer', 'note'));
rows<{ note: string | null }>()(customers.join(orders.dropna(), 'customer', 'left').select('note'));
rows<{ n: number }>()(gaps.where(a).withColumn('n', F.length('a')).drop('a', 'b'));
rows<{ id: number; shop: string | null }>()(sales.fillna({ id: 0 }).select('id', 'shop'));
const [{ shop }] = await sales.alias('s').select('s.*').collect();
export const starred: string | null = shop;

// A choice keeps only what holds for both sides, in either order.
rows<Both<null, null>>()(flag ? gaps.dropna() : gaps);
rows<Both<null, null>>()([gaps, gaps.dropna()][0]);
rows<Both<never, null>>()(flag ? gaps.dropna() : gaps.where(a));
rows<Both<never, null> | Both<null, never>>()(flag ? gaps.where(a) : gaps.where(b));
rows<Record<string, unknown>>()(flag ? sales : read.csv('b.csv'));
const [sure, unsure] = [F.upper('customer'), F.upper(F.get_json_object('customer', '$.a'))];
rows<{ x: string | null; y: string | null }>()(
  orders.withColumns({ x: flag ? sure : unsure, y: flag ? unsure : sure }).select('x', 'y'),
);
rows<Both<never, null>>()(gaps.where(flag ? a.and(b) : a.and(b.not())).where(flag ? a.or(b) : a.and(b)));
export const declared: DataFrame<Both<never, never>> = gaps.dropna().to();
// @ts-expect-error What is known has no say in assignments, which still refuse a wider row.
export const refused: DataFrame<Both<never, never>> = gaps;

// The guide's cures for rows that are now narrower.
export const widened: Both<null, null>[] = await gaps.dropna().collect();
widened.push({ a: null, b: null });
export const large = (await sales.to().collect())[0].id as bigint;
const chosen: DataFrame = flag ? sales : orders;
export const other = (await chosen.first())?.shop;
await orders.write.partitionBy('year' as string).parquet('out');
