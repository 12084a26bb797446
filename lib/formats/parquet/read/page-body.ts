import { joinBytes } from '../../../bytes.js';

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
    const parts = this.window.length > 0 ? [this.window] : [];
    for (let length = this.window.length; length < size; length += parts[parts.length - 1].length)
      parts.push(this.nextBlock());
    return (this.window = parts.length === 1 ? parts[0] : joinBytes(parts));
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
    while (size > this.window.length) {
      size -= this.window.length;
      this.window = this.nextBlock();
    }
    this.window = this.window.subarray(size);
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
