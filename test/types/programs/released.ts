// Programs that compiled against the first release, whose variables start from a value of which more is now known.
/* eslint-disable no-useless-assignment -- The first value gives each variable its type. */
import { type Column, type DataFrame, type GroupedData, col, functions as F, lit, read, when } from 'flintframe';
import { type Order, customers, orders } from './fixtures.js';

declare const name: string;
declare const names: string[];
declare const flag: boolean;

let sales = read.schema('id INT, price DOUBLE, shop STRING').csv('sales.csv');
sales = sales.select('id', 'price', '_metadata.file_name');
sales = sales.withColumn('tax', col('price').multiply(0.25)).drop('id');
for (const each of names) sales = sales.withColumnRenamed(each, each.toLowerCase());
sales = sales.where(col('tax').gt(1)).groupBy('file_name').agg(F.sum('tax').alias('due'));
sales = flag ? orders : read.json('sales.json', { schema: 'other STRING' });
for (const row of await sales.orderBy('due').collect()) console.log(row.due, row[name]);

const typed = read.csv('sales.csv', { schema: 'id INT, price DOUBLE, tags ARRAY<STRING>' });
let picked = typed.select('id', 'price');
picked = picked.withColumn('id', col('id').cast('string')).withColumn('price', lit(null));
await picked.show();
await typed.select('id', 'year').write.partitionBy('year').parquet('out');
typed.join(customers, 'customer').withColumn('tags', F.size('tags')).where(col('id'));
interface Sale {
  id: number;
  shop: string;
}
export const casts = [typed as DataFrame<Sale>, typed.to<Sale>(), (await typed.collect()) as { id: number }[]];
export const id = (await typed.first())?.id as number;
declare function save(frame: DataFrame<Sale>): void;
save(read.schema('id INT, shop STRING').csv('sales.csv'));
const parts = [typed];
parts.push(orders, read.schema('a INT').parquet('more/'));
parts.reduce((all, next) => all.unionByName(next, true), typed).fillna(0);
[typed, read.schema('b DATE').csv('b.csv')].map((each) => each.select('b').where(col('b').isNotNull()).count());
for (const each of [typed, read.schema('b DATE').csv('b.csv')]) await each.fillna({ b: 0 }).na.fill(0, ['id']).head(5);
export const merged = [typed, read.schema('b DATE').csv('b.csv')].reduce((all, next) => all.unionByName(next, true));
let reader = read.schema('a INT');
reader = flag ? reader.schema('b STRING') : read;
reader.csv('a.csv').select('b');

let noted = orders.where(col('note').isNotNull());
noted = orders;
noted = noted.where(col('total').gt(1)).union(orders);
let complete = orders.dropna().select('id', 'note');
complete = orders.select('id', 'note');
let dropped = orders.na.drop('any', null, ['note']);
dropped = noted;
let aliased = orders.alias('o');
aliased = flag ? orders : orders.alias('p');
let paired = aliased.join(customers.alias('c'), 'customer');
paired = orders.join(customers, 'customer');
let starred = paired.alias('e').select('e.*');
starred = starred.select('id').withColumn('one', lit(1));
console.log((await starred.select('one').collect()).length, (await aliased.select('o.*').first())?.[name]);
let loud = orders.select(F.upper('customer').alias('text'), F.year('at').alias('year'));
loud = orders.select(col('note').alias('text'), F.length('note').alias('year'));
let parsed = orders.select(F.from_json('note', 'a INT').alias('v'));
parsed = orders.select(F.from_json('note', 'b STRING').alias('v'));
parsed.select('v.b', F.sum(col('v').getField('c')));
let groups = orders.dropna().groupBy('note');
groups = orders.groupBy('note');
groups.count();
export const grouped: GroupedData[] = [typed.groupBy('id')];
(flag ? orders.dropna() : orders).fillna('').select('id');
[orders.alias('o'), dropped, complete.join(orders, 'id'), orders].map((each) => each.select('id'));
(flag ? orders.dropna() : orders.alias('o')).fillna(0);
const steps = [orders.dropna()];
steps.push(orders);
export const frames = new Map([['complete', orders.dropna()]]).set('all', orders);
export const same = <Row>(first: DataFrame<Row>, second: DataFrame<Row>) => [first, second];
same(orders.dropna(), orders);
same(typed, loud);

let text = F.upper('customer');
text = F.lower(F.get_json_object('customer', '$.a'));
text = F.upper(F.coalesce('customer', lit('')));
let both = F.upper(F.concat('customer', 'note'));
both = F.lower('note');
let size = F.abs('total');
size = F.abs(F.nullif('total', lit(0)));
let long = F.length('customer').gt(3);
long = F.get_json_object('customer', '$.a').eq('x');
let sum = F.length('customer').plus(1);
sum = F.length(F.get_json_object('customer', '$.a')).plus(1);
let present = col('note').isNotNull().and(col('id').isNotNull());
present = flag ? col('id').isNotNull() : present.or(col('note').isNull());
const tests = [col('id').gt(1), col('note').isNotNull()];
let either = tests[0].and(tests[1]);
either = either.or(tests[0]).not();
let range = col('id')
  .gt(1)
  .and(flag ? col('id').lt(5) : col('note').isNull());
range = range.and(col('id').neq(3));
orders.where(either.and(range));
let value = F.from_json('note', 'a INT');
value = F.from_json('note', 'b STRING');
const texts = [F.upper('note')];
texts.push(F.trim(when(col('note').neq(''), col('note'))));
orders.where(present.and(long)).select(text, both, size, sum, value, ...texts);

export const explicit: { a: string | null; b: number | null; c: string | null }[] = await orders
  .select(F.upper<['note']>('note').alias('a'), F.round<['total']>('total').alias('b'))
  .withColumn('c', F.concat_ws<['-', 'a', 'b']>('-', 'a', 'b'))
  .collect();
orders.select(F.round<['total', 2]>('total', 2), F.coalesce<['note', 'customer']>('note', 'customer'));
export const chosen: { b: string | null; c: string | null }[] = await orders
  .select(
    (flag ? F.instr : F.contains)('note', 'customer').alias('a'),
    (flag ? F.concat_ws : F.format_string)('-', 'note').alias('b'),
    (flag ? F.upper : F.lower)('note').alias('c'),
  )
  .collect();
orders.select((flag ? F.concat_ws : F.concat)('note', 'customer'), (flag ? F.array : F.coalesce)(...names));
orders.select((flag ? F.greatest : F.least)('id', 'total'), (flag ? F.greatest : F.coalesce)('id', 'total'));
orders.agg((flag ? F.max_by : F.min_by)('id', 'at'), (flag ? F.max_by : F.corr)('id', 'total'));
orders.agg(...[F.sum, F.avg, F.max].map((aggregate) => aggregate('total')));
orders.select(names.map((each): Column => col(each)).reduce((all, next) => F.coalesce(all, next)));
export const aggregates: Record<string, (column: Column) => Column> = { sum: F.sum, first: F.coalesce, up: F.upper };

export async function withNotes<Row extends { note: string | null }>(frame: DataFrame<Row>): Promise<Row[]> {
  let kept = frame.dropna().where(col('note').isNotNull());
  if (flag) kept = frame;
  const notes: (string | null)[] = (await kept.collect()).map((row) => row.note);
  console.log(notes, (await frame.withColumn('n', F.length('note')).first())?.n);
  return kept.alias('k').collect();
}
export const matching = <Row>(frame: DataFrame<Row>, test: Column): Promise<Row[]> => frame.where(test).collect();
export const keyed = async <Key extends keyof Order>(key: Key): Promise<number[]> =>
  (await orders.where(col(key).isNotNull()).select('id').collect()).map((row) => row.id);
export const open = async <Test extends Column>(frame: DataFrame, test: Test) => (await frame.where(test).first())?.id;

function enriched<Row extends { total: number; note: string | null }>(frame: DataFrame<Row>) {
  return frame
    .where(col('note').isNotNull())
    .withColumn('a', F.upper('note'))
    .withColumn('b', F.abs('total'))
    .where(col('b').gt(1))
    .withColumn('c', col('b').plus(1))
    .withColumnRenamed('c', 'd')
    .dropna()
    .withColumn('e', F.length('a'))
    .drop('b');
}
export const last: { id: number; e: number | null }[] = await orders.transform(enriched).collect();

// A choice between options, formats or modes.
const writeOptions = flag ? { escapeFormulas: true } : {};
const readOptions = flag ? { header: true } : { sep: ';', mode: 'PERMISSIVE' };
await orders.write.format(name).toBytes(writeOptions);
await orders.write.options(writeOptions).csv('out', flag ? { header: true } : { mode: 'append' });
await orders.write.mode(flag ? 'append' : 'overwrite').save('out', flag ? writeOptions : undefined);
await orders.write
  .format(flag ? 'csv' : 'json')
  .partitionBy(flag ? 'id' : 'total')
  .save('out');
read
  .options(readOptions)
  .format(flag ? 'csv' : 'json')
  .load('in', readOptions);
read.csv('in', readOptions).union(read.json('in', flag ? readOptions : {}));
orders.join(customers, 'customer', flag ? 'left' : 'inner').select(col('id').cast(flag ? 'int' : 'string'));
const saving = flag ? { mode: 'append', partitionBy: 'id' } : {};
const reading = flag ? { schema: 'id INT' } : {};
await orders.write.parquet('out', saving);
await read.csv('in', reading).show(flag ? 1 : 2);
const actionOptions = flag ? { signal: AbortSignal.timeout(1) } : {};
await Promise.all([orders.collect(actionOptions), orders.first(actionOptions), orders.take(1, actionOptions)]);
const valueOptions = flag ? { bigint: true } : {};
await Promise.all([orders.collect(valueOptions), orders.toColumns(valueOptions)]);

// Types taken from a function's or a method's own.
export const results: [
  ReturnType<typeof F.concat>,
  ReturnType<typeof F.concat_ws>,
  ReturnType<typeof F.array>,
  ReturnType<typeof F.max_by>,
] = [F.concat('a', 'b'), F.concat_ws('-', 'a', lit(1)), F.array('a', 'b'), F.max_by('a', 'b')];
const loadCsv = (...args: Parameters<typeof read.csv>) => read.csv(...args);
loadCsv('a.csv', { header: true }).select('a');
const fill = (value: Parameters<DataFrame['fillna']>[0]) => typed.fillna(value);
export const refilled: ReturnType<typeof orders.fillna> = orders;
export const ids: number[] = (await refilled.union(orders).collect()).map((row) => row.id);
const top = (...args: Parameters<typeof orders.head>) => fill({ id: 0 }).head(...args);
await top(1, actionOptions);

orders.join(typed.alias('t'), col('t.note'));
orders.agg(F.percentile_approx('total', 0.5).plus(1), F.sum(F.size('tags')));

let writer = orders.write;
writer = flag ? customers.write : typed.write.mode('append');
await writer.csv('out');
export const byYear = <Row extends { id: number }>(frame: DataFrame<Row>) =>
  frame.write.partitionBy('year').parquet('out', { partitionBy: ['year'] });
export async function tidied<Frame extends DataFrame<Order>>(frame: Frame): Promise<Order[]> {
  return frame
    .fillna({ note: '' })
    .fillna(0)
    .transform((each) => each.where(col('id').gt(1)))
    .head(1, actionOptions);
}
