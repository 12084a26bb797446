// Makes a table narrow enough for a terminal.
import type { Cells } from '../display/cells.js';
import { columnWidths, widthOf } from '../display/text-table.js';

/** A timestamp or a BIGINT still shows whole. */
const NARROWEST_CUT = 20;
const MARK = '...';

const totalOf = (widths: readonly number[]): number => widths.reduce((sum, width) => sum + width + 1, 1);

/** The text in parts of at most `width` columns. */
function wrapped(text: string, width: number, most = Infinity): string[] {
  const parts = [''];
  let used = 0;
  for (const character of text) {
    used += widthOf(character);
    if (used > width) {
      if (parts.length === most) break;
      parts.push('');
      used = widthOf(character);
    }
    parts[parts.length - 1] += character;
  }
  return parts;
}

const cut = (text: string, width: number): string =>
  widthOf(text) <= width ? text : wrapped(text, width - MARK.length, 1)[0] + MARK;

/** The positions of the columns that fit, taken from both ends. -1 stands for those that are left out. */
function keptColumns(widths: readonly number[], room: number): number[] {
  const all = widths.map((_, at) => at);
  const ends = (count: number): number[] => [
    ...all.slice(0, Math.ceil(count / 2)),
    ...(count < all.length ? [-1] : []),
    ...all.slice(all.length - Math.floor(count / 2)),
  ];
  const fits = (kept: readonly number[]): boolean =>
    totalOf(kept.map((at) => Math.min(widths[at] ?? MARK.length, NARROWEST_CUT))) <= room;
  if (fits(all)) return all;
  let count = 1;
  while (count + 1 < all.length && fits(ends(count + 1))) count++;
  return ends(count);
}

/** Cuts the widest columns, and then leaves out those in the middle. A single column is wrapped, and loses nothing. */
export function fitted(cells: Cells, room: number): Cells {
  const { names, rows, footer } = cells;
  const widths = columnWidths(cells);
  if (totalOf(widths) <= room) return cells;
  const kept = keptColumns(widths, room);
  const totalAt = (limit: number): number => totalOf(kept.map((at) => Math.min(widths[at] ?? MARK.length, limit)));
  let limit = room;
  while (limit > MARK.length + 2 && totalAt(limit) > room) limit--;
  const narrowed = (row: readonly string[]): string[] => kept.map((at) => (at < 0 ? MARK : cut(row[at], limit)));
  const hidden = kept.includes(-1) && `only showing ${kept.length - 1} of ${names.length} columns`;
  return {
    ...cells,
    names: narrowed(names),
    rows: names.length > 1 ? rows.map(narrowed) : rows.flatMap(([text]) => wrapped(text, limit).map((part) => [part])),
    footer: [footer, hidden].filter(Boolean).join('\n'),
  };
}
