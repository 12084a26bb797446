import { seededUuids } from '../../lib/values/text/uuid.js';
import { BIGINT, type Exact, INT, STRING, constant, literal, optional, scalar } from '../define/index.js';

/**
 * A random UUID of version 4 for each row. It is not fit for secrets.
 * @param [seed] Makes the sequence repeatable, and the same as Spark's.
 * @example range(2).select(F.uuid()) // varies
 * @example sql`SELECT uuid(7)` // cee40aac-b68a-440d-b75a-41718652cb36
 */
export const uuid = scalar({
  args: [optional(literal(constant(BIGINT)))],
  returns: STRING,
  nullable: false,
  volatile: 'random',
  display: () => 'uuid()',
  prepare: (call) => seededUuids((call.constant(0) ?? call.seed) as Exact),
});

/**
 * A number that grows from row to row. In-process the rows count from 0; on a cluster the numbers have gaps.
 * @see row_number
 * @example range(3).select(F.monotonically_increasing_id()) // varies
 * @example sql`SELECT monotonically_increasing_id() FROM range(3)` // varies
 */
export const monotonically_increasing_id = scalar({
  args: [],
  returns: BIGINT,
  nullable: false,
  volatile: true,
  prepare() {
    let next = 0;
    return () => next++;
  },
});

/**
 * The number of the partition that a row is in. In-process there is only 0.
 * @example range(1).select(F.spark_partition_id()) // 0
 * @example sql`SELECT spark_partition_id()` // 0
 */
export const spark_partition_id = scalar({
  args: [],
  returns: INT,
  nullable: false,
  display: 'SPARK_PARTITION_ID',
  kernel: () => 0,
});
