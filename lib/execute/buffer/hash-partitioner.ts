import type { DataType } from '../../types/data-type.js';
import type { Batch } from '../../vector/vector.js';
import { hashRows } from '../keys/row-hashes.js';
import type { Partitioner } from './partitioner.js';

const PARTITION_BITS = 6;

function leadingBits(hashes: Int32Array): Int32Array {
  // @unrolled
  for (let row = 0; row < hashes.length; row++) hashes[row] >>>= 32 - PARTITION_BITS;
  return hashes;
}

/**
 * Partitions by the hash of the keys that `keysOf` gives for a batch.
 * @param level Rows that share a partition at one level are spread again at the next.
 */
export function hashPartitioner(
  types: readonly DataType[],
  keysOf: (batch: Batch) => Batch,
  level: number,
): Partitioner {
  return {
    count: 2 ** PARTITION_BITS,
    partitionsOf: (batch) => leadingBits(hashRows(keysOf(batch), types, level)),
  };
}
