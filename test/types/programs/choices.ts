// Programs that compiled against the first release, which choose between methods, or between DataFrames of which
// different things are now known.
import { type Column, type DataFrame, col, createDataFrame, functions as F, lit, read } from 'flintframe';
import { customers, orders } from './fixtures.js';

declare const flag: boolean;
declare const names: string[];
declare const format: 'csv' | 'json' | 'parquet';

const gaps = createDataFrame([[1, 'x']], 'a INT, b STRING');
const either = flag ? gaps.where(col('a').isNotNull()) : gaps.where(col('b').isNotNull());
export const large: { a: number | bigint | null; b: string | null }[] = await either.head(2, { bigint: true });
export const filled: { a: number }[] = await either.fillna({ a: 0 }).collect();
export const replaced: { b: string }[] = await either.na.fill({ b: '' }).collect();
either.fillna(0, 'A').na.fill('', ['b']).fillna(0);
either.transform((frame, least) => frame.where(col('a').gt(least)), 1).select('b');
// @ts-expect-error One member leaves `b` nullable.
export const unsure: { b: string }[] = await either.fillna({ a: 0 }).collect();

const wider = flag ? orders.withColumn('loud', F.upper('customer')) : orders.dropna();
wider.fillna('', 'note').fillna({ note: '' }).select('id');
const renamed = flag ? orders.alias('a') : orders.alias('b');
renamed.fillna({ note: '' }).na.fill('', 'note');
const typed = read.schema('id INT').csv('a.csv');
for (const frame of [typed, typed.withColumn('one', lit(1)), read.csv('b.csv', { schema: 'z INT' }), customers])
  await Promise.all([frame.fillna({ id: 1 }).show(), frame.head(1, { dates: 'string' })]);

read[format]('in', { header: true }).select('a');
read.schema('a INT')[format](names).select('b');
export const declared: DataFrame<{ a: number }> = read[format]<{ a: number }>(...names);
read[flag ? 'table' : 'load']('in').select('a');
await orders.write[format]('out', { mode: 'overwrite', partitionBy: ['id'] });
await orders.write[flag ? 'save' : 'csv']('out');
export const some: { id: number }[] = await orders[flag ? 'head' : flag ? 'take' : 'tail'](1);

const METHODS = { '+': 'plus', '=': 'eq', AND: 'and', OR: 'or' } as const;
export const applied = (left: Column, operator: keyof typeof METHODS, right: Column): Column =>
  left[METHODS[operator]](right);
orders.select(col('tags')[flag ? 'getItem' : 'eqNullSafe'](1));
