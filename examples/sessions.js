// Splits a click log into sessions: a user's session ends after 30 idle minutes.
import { Window, col, createDataFrame, expr, functions as F } from 'flintframe';

const clicks = createDataFrame(
  [
    ['u1', '2025-03-01 09:00:00', '/'],
    ['u1', '2025-03-01 09:04:10', '/pricing'],
    ['u2', '2025-03-01 09:05:00', '/docs'],
    ['u1', '2025-03-01 13:30:00', '/signup'],
  ],
  'user STRING, at TIMESTAMP, page STRING',
);

const byUser = Window.partitionBy('user').orderBy('at');
const idle = col('at').minus(F.lag('at').over(byUser));

await clicks
  .withColumn('opens', F.when(idle.leq(expr('INTERVAL 30 MINUTES')), 0).otherwise(1))
  .withColumn('session', F.sum('opens').over(byUser))
  .groupBy('user', 'session')
  .agg(F.min('at').alias('start'), F.collect_list('page').alias('pages'))
  .orderBy('start')
  .show(20, false);
