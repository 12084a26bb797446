// A write, a read and a query on files, in enough pieces for threads, and an error from the system.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { Session, SparkError } from 'flintframe';
import { assertDataFrameEqual } from 'flintframe/testing';
import { answers } from './answers.js';

export async function job() {
  mkdirSync('out', { recursive: true });
  const folder = mkdtempSync('out/job-');
  const spark = new Session({ conf: { 'flintframe.threads': 2, 'flintframe.files.pieceSize': 20_000 } });
  const numbers = spark.range(30_000).selectExpr('id', "concat('k', id % 3) AS key");
  const totals = (frame) => frame.groupBy('key').sum('id');
  for (const format of ['csv', 'parquet']) {
    const path = `${folder}/numbers.${format}`;
    await numbers.write.save(path);
    await assertDataFrameEqual(totals(spark.read.load(path)), totals(numbers));
    await assertDataFrameEqual(totals(spark.read.format(format).load(readFileSync(path))), totals(numbers));
  }
  const conditionOf = (error) => (error instanceof SparkError ? error.condition : String(error));
  const failures = [
    await spark.read.csv(`${folder}/absent.csv`).count().catch(conditionOf),
    await spark.read.delta(folder).count().catch(conditionOf),
  ];
  const sums = await totals(spark.read.csv(`${folder}/numbers.csv`))
    .orderBy('key')
    .collect();
  rmSync(folder, { recursive: true });
  return { sums, failures, values: (await answers()).values };
}
