// Valid programs compile, whatever the types can tell about them.
import { type Column, type DataFrame, Window, col, expr, functions as F, lit, sql } from 'flintframe';
import { type Order, customers, orders, rows } from './fixtures.js';

declare const name: string;
declare const names: string[];
declare const columns: Column[];

orders.select('ID', col('Ship.CITY'), F.upper('CUSTOMER'), '`id`');
orders.select('*', 'ship.*', F.count('*'), F.struct('*'));
orders
  .alias('o')
  .join(customers.alias('c'), col('o.customer').eq(col('c.customer')))
  .select('o.ship.city', 'c.*');
orders.select(name, col(`${name}_x`), ...names, ...columns).select('anything');
orders
  .groupBy(...names)
  .agg(...columns)
  .orderBy(names)
  .drop(...names);
orders.select(F.concat(...names), F.coalesce(...columns), F.array(names), F.concat_ws('-', ...names));
orders.withColumn(name, lit(1)).select('anything');
orders.withColumnRenamed(name, 'other').select('other', 'id');
orders.groupBy('customer').agg(F.sum('total')).select('sum(total)');
orders.groupBy('customer').agg({ total: 'max' }).select('max(total)');
orders.selectExpr('id + 1 AS next').select('next');
orders.select(expr('id AS other')).select('other');
orders.groupBy('id').pivot('customer').count().select('Ada');
orders.select('id').where(col('total').gt(1)).orderBy('ship.city', F.desc('at'));
orders.groupBy('customer').count().orderBy(F.sum('total'));
orders.select(col('id').plus(1).alias('next'), col('next').plus(1).alias('after'));
orders.select(F.sum('total').over(Window.partitionBy(...names).orderBy(columns)));
orders.select(
  F.aggregate(
    'tags',
    lit(0),
    (sum, tag) => sum.plus(F.length(tag)),
    (sum) => sum.multiply(2),
  ),
);

declare const flag: boolean;
orders.select(flag ? 'id' : col('total'), (flag ? col('id') : F.upper('note')).alias('either').isNull());
orders.select([col('id'), F.upper('note')].map((each) => each.cast('string').alias(name)));
orders.withColumn('x', flag ? col('id') : lit('none')).where(flag ? 'id > 1' : col('x').isNull());
[orders, customers].map((df) => df.select('customer').where(col('customer').isNotNull()).withColumn('x', lit(1)));
(flag ? orders : customers).groupBy('customer').count().orderBy('count');
names.map((each) => orders.select('id', lit(each).alias('kind'))).reduce((all, next) => all.union(next));

let open: DataFrame = orders;
for (const each of names) open = open.withColumn(each, col('anything')).drop('other');
open = open.select('a');
open.select('b');

let narrowed = orders;
for (const each of names) narrowed = narrowed.where(col('customer').neq(each)).withColumn('total', lit(0));
narrowed.select('id');

function withTax<Row extends { total: number }>(df: DataFrame<Row>) {
  return df.withColumn('tax', col('total').multiply(0.25)).where(col('TAX').gt(1)).orderBy('total');
}
const recent = <Row extends { at: Date }>(df: DataFrame<Row>, count: number): DataFrame<Row> =>
  df.orderBy(F.desc('at')).limit(count);
const anything = <Row>(df: DataFrame<Row>) => df.withColumn('one', lit(1)).where(col('one').gt(col('other')));
const counted = <Row>(df: DataFrame<Row>, key: keyof Row & string) => df.groupBy(key).count();
const summed = <Key extends keyof Order>(key: Key) => orders.select(key, F.sum(key).alias('sum'));
const most = <Row, Key extends keyof Row & string>(df: DataFrame<Row>, key: Key) => df.agg(F.max(key).alias('most'));
const totals = (df: DataFrame<{ total: number }>) => df.select('total');
const loose = (df: DataFrame): DataFrame => df.select('whatever');

rows<{ total: number; tax: number }>()(orders.select('total').transform(withTax));
rows<Order>()(orders.transform(recent, 3));
rows<{ total: number }>()(orders.transform(totals));
orders.transform(anything).select('one', 'id');
orders.transform(loose).select('other');
counted(orders, 'customer');
summed('total');
most(orders, 'at');
export const frames: DataFrame[] = [orders, customers, orders.select('id'), sql('SELECT 1')];
export const ids: DataFrame<{ id: number }> = orders.select('id', 'at');
