// The jobs that every engine runs: the tables that each reads, and the column that orders its result, if one does.
export const JOBS = {
  groupFewStrings: { title: 'group by 100 strings', reads: ['facts'] },
  groupTwoStrings: { title: 'group by two such keys', reads: ['facts'] },
  groupManyStrings: { title: 'group by n/100 strings', reads: ['facts'] },
  groupManyIntegers: { title: 'group by n/100 integers', reads: ['facts'] },
  groupSixKeys: { title: 'group by six keys', reads: ['facts'] },
  medianAndDeviation: { title: 'median and stddev', reads: ['facts'] },
  filterAndSum: { title: 'filter, derive and sum', reads: ['facts'] },
  joinAndGroup: { title: 'join, then group', reads: ['facts', 'lookup'] },
  sortByDouble: { title: 'sort by a double', reads: ['facts'], orderedBy: 'v3' },
  rowNumber: { title: 'row_number in partitions', reads: ['facts'] },
  rewriteText: { title: 'upper, regexp_replace, length', reads: ['texts'] },
  countWords: { title: 'split, explode, count', reads: ['texts'] },
  objectsInAndOut: { title: 'objects in, objects out', reads: ['objects'] },
  readCsv: { title: 'read CSV, then group', reads: ['csv'] },
};
