// Programs that compiled against the first release, and that more exact types must not refuse.
import { type Column, type DataFrame, Session, col, functions as F, lit, read } from 'flintframe';
import { type Order, customers, orders } from './fixtures.js';

declare const name: string;
declare const names: string[];
declare const flag: boolean;

let text = F.trim('customer');
if (flag) text = F.lower(text);
if (flag) text = F.get_json_object(text, '$.a');
let condition = col('note').isNotNull();
if (flag) condition = condition.not();
let chained = col(name).gt(1);
for (const each of names) chained = chained.and(col(each).lt(2)).or(col(each).isNull());
orders.where(condition).where(chained).select(text);
orders.select(names.map((each) => F.upper(each)).reduce((all, next) => F.concat_ws(' ', all, next)));
orders.where(names.map((each) => col(each).isNotNull()).reduce((all, next) => all.or(next)));

let frame = orders;
frame = frame.where(col('note').isNotNull()).dropna().alias('o');
frame.select('id');

export const present = <Row extends { note: string | null }>(df: DataFrame<Row>): DataFrame<Row> =>
  df
    .where(col('note').isNotNull().and(col('note').neq('')))
    .dropna('any', null, ['note'])
    .dropna()
    .alias('p');
export const noted = <Row extends { note: string | null }>(df: DataFrame<Row>) =>
  df.where(col('note').isNotNull()).select('note').withColumn('n', F.length('note')).orderBy('n');
export const any = <Row>(df: DataFrame<Row>, test: Column): DataFrame<Row> => df.dropna().where(test).alias(name);
export const tested = <Test extends Column>(df: DataFrame, test: Test): DataFrame =>
  df.where(test).where(test.or(test)).select(test, F.sum(test));
export const given = <Key extends keyof Order>(key: Key): DataFrame<Order> =>
  orders
    .where(col(key).isNotNull().and(col(key).gt(1)))
    .dropDuplicates(key)
    .dropna('any', null, key)
    .fillna(0, key);
export const keyed = <Row, Key extends keyof Row & string>(df: DataFrame<Row>, key: Key) =>
  df.where(col(key).isNotNull()).groupBy(key).count();
export const totals = <Row, Key extends keyof Row & string>(df: DataFrame<Row>, key: Key) => [
  df.groupBy().sum(key),
  df.withColumn('twice', col(key).multiply(2)),
  df.dropDuplicates(key),
];
export const joined = <Row extends { customer: string }, How extends 'left' | 'inner'>(df: DataFrame<Row>, how: How) =>
  df.join(customers, 'customer', how).select('customer', 'tier');
export const on = <Key extends string>(df: DataFrame, key: Key, how: string) => df.join(df, key, how).select(key);
export const cast = <Type extends string>(type: Type) => col('id').cast(type).cast(name).try_cast(`decimal(${9}, 2)`);
[orders, customers].map((df) =>
  df.join(customers, 'customer', 'LEFT_OUTER').dropna().dropDuplicates('customer').alias('x'),
);
orders.select(col('id').cast('MAP<string, array<decimal(9,2)>>'), col('id').cast('interval day'), lit(1).cast('a int'));
orders.select(col('id').cast('map<decimal(9,2),int>'), col('id').cast('Array<Struct<a:int,b:int>>'));

interface Flight {
  origin: string;
}
export const flights: DataFrame<Flight>[] = [
  read.csv('flights.csv'),
  read.csv('flights.csv', { schema: 'origin STRING' }),
  read.schema('origin STRING').json('flights.json'),
  read.schema('origin STRING').csv<Flight>('flights.csv', { header: true }),
];
export const load = <Row>(path: string): DataFrame<Row> => read.schema('a INT').parquet<Row>(path);
let reader = new Session().read;
reader = reader.schema('a INT').format(name).format('jdbc').format('com.example.Source').format('CSV');
reader.load('a', 'b', { header: true }).select('anything');
read.schema('a INT').parquet('by-year/').select('a', 'year');
read.csv(names, { schema: name }).select('anything');
export const save = <Row, Mode extends string>(df: DataFrame<Row>, mode: Mode, key: keyof Row & string) =>
  df.write.mode(mode).partitionBy(key).partitionBy(names).format('iceberg').save(name, { mode: name });
await orders.write.mode('Overwrite').partitionBy('CUSTOMER', ['id']).csv('out', { mode: 'errorIfExists' });
