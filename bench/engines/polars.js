import pl from 'nodejs-polars';

const { col } = pl;
const CATEGORICAL = ['id1', 'id2', 'id3', 'region'];

export function load({ columns }) {
  const frame = pl.DataFrame(columns());
  const keys = CATEGORICAL.filter((name) => frame.columns.includes(name));
  return keys.length > 0 ? frame.withColumns(...keys.map((name) => col(name).cast(pl.Categorical))) : frame;
}

export const columnsOf = (frame) => frame.toObject();

const sumAndMean = () => [col('v1').sum(), col('v3').mean()];
const group = (frame, keys, ...aggregates) =>
  frame
    .lazy()
    .groupBy(keys)
    .agg(...aggregates)
    .collectSync();

export const jobs = {
  groupFewStrings: ({ facts }) => group(facts, ['id1'], col('v1').sum()),
  groupTwoStrings: ({ facts }) => group(facts, ['id1', 'id2'], col('v1').sum()),
  groupManyStrings: ({ facts }) => group(facts, ['id3'], ...sumAndMean()),
  groupManyIntegers: ({ facts }) => group(facts, ['id6'], col('v1').sum(), col('v2').sum(), col('v3').sum()),
  groupSixKeys: ({ facts }) =>
    group(facts, ['id1', 'id2', 'id3', 'id4', 'id5', 'id6'], col('v3').sum(), col('v1').count()),
  medianAndDeviation: ({ facts }) =>
    group(facts, ['id4', 'id5'], col('v3').median(), col('v3').std().alias('deviation')),
  filterAndSum: ({ facts }) =>
    facts
      .lazy()
      .filter(col('v1').gt(2).and(col('v3').lt(50)))
      .select(col('v3').mul(col('v2')).add(col('v1')).sum())
      .collectSync(),
  joinAndGroup: ({ facts, lookup }) =>
    facts
      .lazy()
      .join(lookup.lazy(), { on: 'id6' })
      .groupBy('region')
      .agg(col('v3').mul(col('weight')).sum())
      .collectSync(),
  sortByDouble: ({ facts }) => facts.select('id1', 'id6', 'v3').sort('v3'),
  rowNumber: ({ facts }) => facts.select('id6', 'v3', col('v3').rank('ordinal', true).over('id6').alias('number')),
  rewriteText: ({ texts }) => texts.select(col('text').str.toUpperCase().str.replaceAll('[AEIOU]+', '_').str.lengths()),
  countWords: ({ texts }) =>
    texts
      .lazy()
      .select(col('text').str.split(' ').alias('word'))
      .explode('word')
      .groupBy('word')
      .agg(col('word').count().alias('count'))
      .collectSync(),
  objectsInAndOut: ({ objects }) => group(pl.readRecords(objects), ['id1'], ...sumAndMean()).toRecords(),
  readCsv: ({ csv }) =>
    pl
      .scanCSV(csv)
      .groupBy('id1')
      .agg(...sumAndMean())
      .collectSync(),
};
