// Where the partitions of a window's sorted rows end, and which rows are peers. Ends are exclusive.
import type { Value } from '../../values/value.js';
import { type NormalizedKey, compareRows } from '../sort/normalized-keys.js';

/** The value for each row in sorted order. */
export type Column = (row: number) => Value;

export interface Boundaries {
  partitionEnd(start: number): number;
  /** `start` and `end` are those of the row's partition. */
  peerStart(row: number, start: number, end: number): number;
  peerEnd(row: number, start: number, end: number): number;
}

/** Found by comparing keys, and only as they are asked for. */
export class KeyBoundaries implements Boundaries {
  private peers?: { readonly starts: Int32Array; readonly ends: Int32Array };

  /** @param rows The number by which the keys know each row. */
  constructor(
    private readonly rows: Int32Array,
    private readonly partitionKeys: readonly NormalizedKey[],
    private readonly orderKeys: readonly NormalizedKey[],
  ) {}

  partitionEnd(start: number): number {
    return this.endOfTies(this.partitionKeys, start, this.rows.length);
  }

  peerStart(row: number, start: number, end: number): number {
    return this.peersWithin(start, end).starts[row];
  }

  peerEnd(row: number, start: number, end: number): number {
    return this.peersWithin(start, end).ends[row];
  }

  /** Where the peers of each row start and end. Only the rows from `start` to `end`, one partition, are sure to be set. */
  private peersWithin(start: number, end: number): { readonly starts: Int32Array; readonly ends: Int32Array } {
    const { length } = this.rows;
    const peers = (this.peers ??= { starts: new Int32Array(length), ends: new Int32Array(length) });
    if (peers.ends[start] !== 0) return peers;
    for (let row = start; row < end;) {
      const first = row;
      for (const last = this.endOfTies(this.orderKeys, first, end); row < last; row++) {
        peers.starts[row] = first;
        peers.ends[row] = last;
      }
    }
    return peers;
  }

  /** Gallops and then bisects, so a long run of ties takes few comparisons. */
  private endOfTies(keys: readonly NormalizedKey[], start: number, limit: number): number {
    const { rows } = this;
    let tied = start;
    let step = 1;
    for (; tied + step < limit && compareRows(keys, rows[start], rows[tied + step]) === 0; step *= 2) tied += step;
    while ((step >>= 1) > 0) {
      if (tied + step < limit && compareRows(keys, rows[start], rows[tied + step]) === 0) tied += step;
    }
    return tied + 1;
  }
}

export const NEW_PEERS = 1;
export const NEW_PARTITION = 2;

/** From a flag for each row that differs from the one before it. */
export class FlaggedBoundaries implements Boundaries {
  /** The peers that were last asked for. */
  private start = 0;
  private end = 0;

  constructor(private readonly flags: Uint8Array) {}

  partitionEnd(start: number): number {
    const next = this.flags.indexOf(NEW_PARTITION, start + 1);
    return next < 0 ? this.flags.length : next;
  }

  peerStart(row: number): number {
    this.findPeers(row);
    return this.start;
  }

  peerEnd(row: number): number {
    this.findPeers(row);
    return this.end;
  }

  private findPeers(row: number): void {
    if (row >= this.start && row < this.end) return;
    const { flags } = this;
    this.start = row;
    while (flags[this.start] === 0) this.start--;
    this.end = row + 1;
    while (this.end < flags.length && flags[this.end] === 0) this.end++;
  }
}
