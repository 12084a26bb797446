// Values of inferred types, which a library's declarations must be able to name.
import { type DataFrame, Window, col, createDataFrame, functions as F, lit, read, types, udf, when } from 'flintframe';

export const big = col('total').gt(100);
export const columns = [
  col('a').isNotNull().and(col('b').isNull()),
  F.upper('name').alias('loud'),
  F.sum('total').over(Window.partitionBy('shop')),
  when(big, 1),
  F.coalesce('a', lit(0)),
  F.struct('a', F.array('b')),
  F.posexplode('tags').alias('at', 'tag'),
  F.transform('tags', (tag) => tag.getField('x')),
  F.from_json('text', 'price DECIMAL(9, 2)'),
] as const;
export const byShop = Window.partitionBy('shop');
export const twice = udf((n: number) => n * 2, 'int');
export const type = types.ArrayType(types.DecimalType(9, 2));
export const { upper, aggregate } = F;

export const orders = createDataFrame([{ id: 1, total: 9.5, note: null as string | null }]);
export const parts = { grouped: orders.groupBy('id'), na: orders.na, stat: orders.stat, write: orders.write };
export const reader = read.schema('id INT');
export const rows = orders.collect({ json: true });

export function withTax<Row extends { total: number }>(frame: DataFrame<Row>) {
  return frame.withColumn('tax', col('total').multiply(0.25));
}
export function summary<Row extends { id: number; note: string | null }, Key extends keyof Row & string>(
  frame: DataFrame<Row>,
  key: Key,
) {
  const kept = frame.where(col('note').isNotNull()).dropna().alias('f');
  return [
    kept.select('f.*'),
    frame.fillna({ note: '' }),
    frame.groupBy('note').sum('id').write,
    frame.groupBy(key).agg(F.max(key).alias('most')),
    frame.join(orders, 'id', 'left').drop('note').withColumnRenamed('id', 'key'),
    frame.collect({ dates: 'string' }),
  ] as const;
}
