import type { Value } from '../../../lib/values/value.js';
import { bytesOf } from '../../../lib/vector/footprint.js';

/** The bytes of the values that an accumulator holds, if it picks one for each group. */
export class PickedValues {
  bytes = 0;

  /** Gives `now`. */
  replace<Picked extends Value | undefined>(before: Value | undefined, now: Picked): Picked {
    if (typeof now !== 'number') this.bytes += bytesOf(now) - bytesOf(before);
    return now;
  }
}
