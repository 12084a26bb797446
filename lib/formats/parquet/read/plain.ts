// Decoders of the plain encoding, and of booleans.
import { viewOf } from '../../../bytes.js';
import type { Utf8Vector, Vector } from '../../../vector/vector.js';
import type { Space } from '../../binary/space.js';
import type { ValueDecoder } from './decoder.js';
import { type NumberFormat, pickNumbers } from './numbers.js';
import { type PageBody, tooFewValues } from './page-body.js';
import type { RunDecoder } from './runs.js';

const LENGTH_BYTES = 4;
const SKIPPED_AT_ONCE = 4096;

export class NumberDecoder implements ValueDecoder {
  constructor(
    private readonly body: PageBody,
    private readonly format: NumberFormat,
  ) {}

  read(count: number, space: Space): Vector {
    return this.format.decode(this.body.take(count * this.format.width), count, space);
  }

  pick(count: number, places: Int32Array, picked: number, space: Space): Vector {
    return pickNumbers(this.format, this.body.take(count * this.format.width), places, picked, space);
  }

  skip(count: number): void {
    this.body.skip(count * this.format.width);
  }
}

/** Notes where values start and end, from `index` on, while they lie whole in the view. Tells how far it came. */
function findSpans(view: DataView, index: number, count: number, starts: Int32Array, ends: Int32Array): number {
  const last = (view.byteLength - LENGTH_BYTES) | 0;
  // @unrolled
  for (let at = index === 0 ? 0 : ends[index - 1]; index < count && at <= last; index = (index + 1) | 0) {
    const length = view.getInt32(at, true);
    if ((length | ((last - at - length) | 0)) < 0) break;
    starts[index] = at = (at + LENGTH_BYTES) | 0;
    ends[index] = at = (at + length) | 0;
  }
  return index;
}

/** Values that each follow their length. They stay where they are in the page. */
export class ByteArrayDecoder implements ValueDecoder {
  /** @param left At most so many values remain. */
  constructor(
    private readonly body: PageBody,
    private left: number,
  ) {}

  read(count: number, space: Pick<Space, 'ints'>): Utf8Vector {
    const { body } = this;
    const [values, ends] = [space.ints(count), space.ints(count)];
    const likelySize = Math.ceil((1.05 * body.remaining * count) / Math.max(1, this.left));
    let window = body.extend(Math.min(body.remaining, likelySize));
    for (let found = 0; (found = findSpans(viewOf(window), found, count, values, ends)) < count;) {
      if (window.length === body.remaining) throw tooFewValues();
      window = body.extend(Math.min(body.remaining, Math.ceil(1.5 * window.length) + LENGTH_BYTES));
    }
    this.left -= count;
    return { layout: 'utf8', values, ends, nulls: null, bytes: body.take(count === 0 ? 0 : ends[count - 1]) };
  }

  skip(count: number): void {
    const spare = new Int32Array(Math.min(count, SKIPPED_AT_ONCE));
    for (; count > 0; count -= spare.length) this.read(Math.min(count, spare.length), { ints: () => spare });
  }
}

export class FixedBytesDecoder implements ValueDecoder {
  constructor(
    private readonly body: PageBody,
    private readonly width: number,
  ) {
    if (width < 0) throw new RangeError('a column has a negative width');
  }

  read(count: number, space: Space): Vector {
    const bytes = this.body.take(count * this.width);
    const [values, ends] = [space.ints(count), space.ints(count)];
    for (let index = 0; index < count; index++) ends[index] = (values[index] = index * this.width) + this.width;
    return { layout: 'utf8', values, ends, nulls: null, bytes };
  }

  skip(count: number): void {
    this.body.skip(count * this.width);
  }
}

export class BooleanDecoder implements ValueDecoder {
  private bits = new Int32Array(0);

  constructor(private readonly runs: RunDecoder) {}

  read(count: number, space: Space): Vector {
    if (this.bits.length < count) this.bits = new Int32Array(count);
    this.runs.read(this.bits, 0, count);
    const values = space.flags(count);
    values.set(this.bits.subarray(0, count));
    return { layout: 'boolean', values, nulls: null };
  }

  skip(count: number): void {
    this.runs.skip(count);
  }
}
