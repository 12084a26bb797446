import { condition } from './spark-error.js';

const megabytes = (bytes: number): string => `${Number((bytes / 2 ** 20).toPrecision(3))} MB`;

export const scalarSubqueryTooManyRows = condition(
  'SCALAR_SUBQUERY_TOO_MANY_ROWS',
  () => 'A subquery that stands for one value gave several rows. Aggregate it, or add LIMIT 1.',
);

const REMEDIES = 'Select fewer columns, filter earlier, iterate with `for await`, run it on a cluster with `connect`,';

export const memoryLimitExceeded = condition(
  'MEMORY_LIMIT_EXCEEDED',
  (what: string, held: number, limit: number) =>
    `The query needs more than its ${megabytes(limit)} of memory: ${what} grew to ${megabytes(held)}. ` +
    `${REMEDIES} or raise \`flintframe.memory.limit\`.`,
);

export const memoryRunningOut = condition(
  'MEMORY_LIMIT_EXCEEDED',
  (what: string, room: number) =>
    `The process has too little left of its ${megabytes(room)} of memory for ${what}, whatever ` +
    `\`flintframe.memory.limit\` allows. ${REMEDIES} or give it more (in Node, with --max-old-space-size).`,
);
