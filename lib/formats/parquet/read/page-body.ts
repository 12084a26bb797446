import { withRoom } from '../../../grow.js';
import { batchBytes } from '../../../vector/region.js';

const USUAL_BLOCK_SIZE = 2 ** 17;

export const tooFewValues = (): RangeError => new RangeError('a page has too few values');

/**
 * The unpacked bytes of a page, read from first to last. Some writers make one page of a million rows: that is unpacked
 * a window at a time.
 */
export class PageBody {
  /** What is at hand and not yet passed. Vectors may point into it, so it is never changed. */
  window: Uint8Array;

  /** @param coming The size of all the `blocks`, which follow the window. */
  constructor(
    window: Uint8Array,
    private readonly blocks?: Generator<Uint8Array, void, void>,
    private coming = 0,
  ) {
    this.window = window;
  }

  get remaining(): number {
    return this.window.length + this.coming;
  }

  /** Makes the window at least `size` bytes long. It keeps its start. */
  extend(size: number): Uint8Array {
    if (size <= this.window.length) return this.window;
    if (size > this.remaining) throw tooFewValues();
    let { length } = this.window;
    let window = batchBytes(Math.min(this.remaining, size + USUAL_BLOCK_SIZE));
    window.set(this.window);
    while (length < size) {
      const block = this.nextBlock();
      window = withRoom(window, length + block.length);
      window.set(block, length);
      length += block.length;
    }
    return (this.window = window.subarray(0, length));
  }

  take(size: number): Uint8Array {
    const window = this.extend(size);
    this.window = window.subarray(size);
    return window.subarray(0, size);
  }

  rest(): Uint8Array {
    return this.take(this.remaining);
  }

  skip(size: number): void {
    if (size > this.remaining) throw tooFewValues();
    let { window } = this;
    for (; size > window.length; window = this.nextBlock()) size -= window.length;
    this.window = window === this.window ? window.subarray(size) : window.slice(size);
  }

  close(): void {
    this.blocks?.return();
  }

  private nextBlock(): Uint8Array {
    const block = this.blocks?.next().value;
    if (!block || block.length > this.coming) throw new RangeError("a page's size is wrong");
    this.coming -= block.length;
    return block;
  }
}
