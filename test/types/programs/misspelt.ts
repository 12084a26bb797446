// Each line that ends in a name in a comment must fail to compile, with a message that quotes that name.
import { type DataFrame, Window, col, functions as F, when } from 'flintframe';
import { customers, orders } from './fixtures.js';

orders.select('id', 'totl'); // totl
orders.select(['id', 'totl']); // totl
orders.select(col('totl')); // totl
orders.select('ship.cty'); // ship.cty
orders.select(F.upper('nme').alias('nme')); // nme
orders.select(F.round(F.abs(col('total').plus(F.sqrt('tx'))), 2).alias('x')); // tx
orders.select(when(col('id').gt(1), 0).otherwise(col('totl'))); // totl
orders.select(F.transform('tags', (tag) => F.concat(tag, 'sufix'))); // sufix
orders.select(F.rank().over(Window.partitionBy('custmer').orderBy('id'))); // custmer
orders.select('id').select('total'); // total
orders.drop('total').groupBy('total'); // total
orders.withColumnRenamed('total', 'sum').select('total'); // total
orders.where(col('id').isin(1, col('idd'))); // idd
orders.orderBy(F.desc('att')); // att
orders.withColumn('x', col('totl')); // totl
orders.withColumns({ x: col('totl') }); // totl
orders.groupBy('custmer'); // custmer
orders.groupBy('customer').agg(F.sum('totl')); // totl
orders.groupBy('customer').sum('totl'); // totl
orders.join(customers, 'tier'); // tier
orders.join(customers, col('id').eq(col('teir'))); // teir
orders.dropDuplicates(['idd']); // idd
orders.col('totl'); // totl
orders.fillna({ nte: '' }); // nte
orders.na.fill('', 'nte'); // nte
orders.select(F.instr('note', 'a', 'strt')); // strt
orders.select(F.instr('note', 'a', 'id', col('id').plus(col('nth')))); // nth
orders.select(F.instr('note', 'a', 1, 'nth')); // nth
orders.agg(F.max_by('id', 'total', col('cnt'))); // cnt
orders.agg(F.min_by('id', 'total', 'cnt')); // cnt
// @ts-expect-error A generic row is checked against its constraint.
export const taxed = <Row extends { total: number }>(df: DataFrame<Row>): DataFrame => df.select('totl');
