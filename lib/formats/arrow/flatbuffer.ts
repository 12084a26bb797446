import { utf8Text, viewOf } from '../../bytes.js';

/** A table of a flatbuffer. Fields are known by their position in its definition. */
export class FlatTable {
  /** @param budget Offsets may point anywhere, so all the items that are read must not outnumber the bytes. */
  private constructor(
    private readonly view: DataView,
    readonly at: number,
    private readonly budget: { items: number },
  ) {}

  static root(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable(view, view.getUint32(0, true), { items: bytes.length });
  }

  /** @param size Its bytes. A field that has its default, `otherwise`, need not be stored. */
  number(field: number, size: 1 | 2 | 4 | 8, otherwise = 0): number {
    const at = this.position(field);
    if (at === 0) return otherwise;
    if (size === 8) return Number(this.view.getBigInt64(at, true));
    return size === 1
      ? this.view.getUint8(at)
      : size === 2
        ? this.view.getInt16(at, true)
        : this.view.getInt32(at, true);
  }

  table(field: number): FlatTable | undefined {
    const at = this.position(field);
    return at === 0 ? undefined : this.tableAt(at);
  }

  text(field: number): string | undefined {
    const list = this.list(field, 1, 0);
    return list && utf8Text(new Uint8Array(this.view.buffer, this.view.byteOffset + list.start, list.length));
  }

  tables(field: number): FlatTable[] {
    const { start = 0, length = 0 } = this.list(field, 4) ?? {};
    return Array.from({ length }, (_, index) => this.tableAt(start + 4 * index));
  }

  /** A list of structs that are `count` 64-bit numbers each. */
  longs(field: number, count: number): number[][] {
    const { start = 0, length = 0 } = this.list(field, 8 * count) ?? {};
    const longAt = (at: number): number => this.view.getInt32(at + 4, true) * 2 ** 32 + this.view.getUint32(at, true);
    return Array.from({ length }, (_, item) =>
      Array.from({ length: count }, (__, at) => longAt(start + 8 * (item * count + at))),
    );
  }

  private position(field: number): number {
    const { view, at } = this;
    const [slots, slot] = [at - view.getInt32(at, true), 4 + 2 * field];
    const offset = slot < view.getUint16(slots, true) ? view.getUint16(slots + slot, true) : 0;
    return offset && at + offset;
  }

  private tableAt(pointer: number): FlatTable {
    return new FlatTable(this.view, pointer + this.view.getUint32(pointer, true), this.budget);
  }

  /** Writers may share one text among many fields, so text costs nothing. */
  private list(field: number, itemSize: number, cost = 1): { start: number; length: number } | undefined {
    const pointer = this.position(field);
    if (pointer === 0) return undefined;
    const at = pointer + this.view.getUint32(pointer, true);
    const length = this.view.getUint32(at, true);
    if (at + 4 + length * itemSize > this.view.byteLength || (this.budget.items -= cost * length) < 0)
      throw new RangeError('a list is longer than its message');
    return { start: at + 4, length };
  }
}
