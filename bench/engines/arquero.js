import { desc, from, loadCSV, op, table } from 'arquero';

export const load = ({ columns }) => table(columns());
export const columnsOf = (result) => Object.fromEntries(result.columnNames().map((name) => [name, result.array(name)]));

const sumAndMean = { v1: op.sum('v1'), v3: op.mean('v3') };

export const jobs = {
  groupFewStrings: ({ facts }) => facts.groupby('id1').rollup({ v1: op.sum('v1') }),
  groupTwoStrings: ({ facts }) => facts.groupby('id1', 'id2').rollup({ v1: op.sum('v1') }),
  groupManyStrings: ({ facts }) => facts.groupby('id3').rollup(sumAndMean),
  groupManyIntegers: ({ facts }) =>
    facts.groupby('id6').rollup({ v1: op.sum('v1'), v2: op.sum('v2'), v3: op.sum('v3') }),
  groupSixKeys: ({ facts }) =>
    facts.groupby('id1', 'id2', 'id3', 'id4', 'id5', 'id6').rollup({ v3: op.sum('v3'), count: op.count() }),
  medianAndDeviation: ({ facts }) =>
    facts.groupby('id4', 'id5').rollup({ median: op.median('v3'), deviation: op.stdev('v3') }),
  filterAndSum: ({ facts }) =>
    facts.filter((row) => row.v1 > 2 && row.v3 < 50).rollup({ amount: (row) => op.sum(row.v3 * row.v2 + row.v1) }),
  joinAndGroup: ({ facts, lookup }) =>
    facts
      .select('id6', 'v3')
      .join(lookup, 'id6')
      .groupby('region')
      .rollup({ amount: (row) => op.sum(row.v3 * row.weight) }),
  sortByDouble: ({ facts }) => facts.select('id1', 'id6', 'v3').orderby('v3').reify(),
  rowNumber: ({ facts }) =>
    facts
      .select('id6', 'v3')
      .groupby('id6')
      .orderby(desc('v3'))
      .derive({ number: op.row_number() })
      .ungroup()
      .unorder(),
  rewriteText: ({ texts }) =>
    texts.derive({ length: (row) => op.length(op.replace(op.upper(row.text), /[AEIOU]+/g, '_')) }).select('length'),
  countWords: ({ texts }) =>
    texts
      .derive({ word: (row) => op.split(row.text, ' ') })
      .select('word')
      .unroll('word')
      .groupby('word')
      .count(),
  objectsInAndOut: ({ objects }) => from(objects).groupby('id1').rollup(sumAndMean).objects(),
  readCsv: async ({ csv }) => (await loadCSV(csv)).groupby('id1').rollup(sumAndMean),
};
