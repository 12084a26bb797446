import { Session, Window, col, functions as F } from '../../dist/index.js';
import { ZONE, variedTable } from '../variants.js';

const session = new Session({ conf: { 'spark.sql.session.timeZone': ZONE } });

export const load = ({ columns }) => session.fromColumns(columns()).localCheckpoint();
export const columnsOf = (frame) => frame.toColumns();

export const runSql = (text) => session.sql(text).localCheckpoint();

export async function loadVaried(facts) {
  facts.createOrReplaceTempView('facts');
  const varied = await runSql(variedTable((seconds) => `timestamp_seconds(${seconds})`));
  varied.createOrReplaceTempView('varied');
  return varied;
}

export async function season(table, queries) {
  table.createOrReplaceTempView('few');
  for (const query of queries) await runSql(query);
}

const materialized = (query) => (inputs) => query(inputs).localCheckpoint();

export const jobs = {
  groupFewStrings: materialized(({ facts }) => facts.groupBy('id1').agg(F.sum('v1'))),
  groupTwoStrings: materialized(({ facts }) => facts.groupBy('id1', 'id2').agg(F.sum('v1'))),
  groupManyStrings: materialized(({ facts }) => facts.groupBy('id3').agg(F.sum('v1'), F.avg('v3'))),
  groupManyIntegers: materialized(({ facts }) => facts.groupBy('id6').agg(F.sum('v1'), F.sum('v2'), F.sum('v3'))),
  groupSixKeys: materialized(({ facts }) =>
    facts.groupBy('id1', 'id2', 'id3', 'id4', 'id5', 'id6').agg(F.sum('v3'), F.count('*')),
  ),
  medianAndDeviation: materialized(({ facts }) => facts.groupBy('id4', 'id5').agg(F.median('v3'), F.stddev('v3'))),
  filterAndSum: materialized(({ facts }) =>
    facts
      .where(col('v1').gt(2).and(col('v3').lt(50)))
      .withColumn('amount', col('v3').multiply(col('v2')).plus(col('v1')))
      .agg(F.sum('amount')),
  ),
  joinAndGroup: materialized(({ facts, lookup }) =>
    facts
      .join(lookup, 'id6')
      .groupBy('region')
      .agg(F.sum(col('v3').multiply(col('weight')))),
  ),
  sortByDouble: materialized(({ facts }) => facts.select('id1', 'id6', 'v3').orderBy('v3')),
  rowNumber: materialized(({ facts }) =>
    facts.select('id6', 'v3', F.row_number().over(Window.partitionBy('id6').orderBy(F.desc('v3')))),
  ),
  rewriteText: materialized(({ texts }) => texts.select(F.length(F.regexp_replace(F.upper('text'), '[AEIOU]+', '_')))),
  countWords: materialized(({ texts }) =>
    texts
      .select(F.explode(F.split('text', ' ')).alias('word'))
      .groupBy('word')
      .count(),
  ),
  objectsInAndOut: ({ objects }) =>
    session.createDataFrame(objects).groupBy('id1').agg(F.sum('v1'), F.avg('v3')).collect(),
  readCsv: materialized(({ csv }) => session.read.csv(csv).groupBy('id1').agg(F.sum('v1'), F.avg('v3'))),
};
