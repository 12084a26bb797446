/** A program of `steps` transformations of a row of `width` columns, whose last lines use the result's type. */
export function longChain(steps, width) {
  const step = (n) =>
    [
      `.withColumn('x${n}', col('${n === 0 ? 'c0' : `y${n - 4}`}').plus(F.abs('c${n + 1}')).multiply(2))`,
      `.withColumnRenamed('x${n - 1}', 'y${n}')`,
      `.where(col('y${n - 1}').gt(col('c${n}')).and(F.upper('label').isNotNull()))`,
      `.select('*', F.sum('c${n}').over(Window.partitionBy('label')).alias('s${n}'))`,
      `.join(keys.select('c0', col('c0').alias('k${n}')), 'c0', 'left')`,
    ][n % 5];
  return `
import { type DataFrame, Window, col, functions as F } from 'flintframe';
declare const wide: DataFrame<{ label: string; ${Array.from({ length: width - 1 }, (_, n) => `c${n}: number`).join('; ')} }>;
declare const keys: DataFrame<{ c0: number }>;
const [row] = await wide${Array.from({ length: steps }, (_, n) => `\n  ${step(n)}`).join('')}.collect();
export const values: (number | null)[] = [row.c${width - 2}, row.y${steps - 4}, row.k${steps - 1}];
// @ts-expect-error The row is still known in full.
row.absent;
`;
}
