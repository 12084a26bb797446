// The two layouts of `show()`.
import type { Cells } from './cells.js';

const NARROWEST = 3;
/** The characters that Spark counts as two columns wide. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

export const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);
const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), NARROWEST);
const gap = (text: string, width: number): string => ' '.repeat(width - widthOf(text));

export function columnWidths({ names, rows }: Cells): number[] {
  return names.map((name, index) => widest([name, ...rows.map((row) => row[index])]));
}

export function gridText(cells: Cells): string {
  const { names, rows, truncated, footer } = cells;
  const widths = columnWidths(cells);
  const padded = (cell: string, index: number): string =>
    truncated ? gap(cell, widths[index]) + cell : cell + gap(cell, widths[index]);
  const line = (cells: readonly string[]): string => `|${cells.map(padded).join('|')}|`;
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  return [rule, line(names), rule, ...rows.map(line), rule, footer ?? ''].join('\n');
}

export function verticalText({ names, rows, footer }: Cells): string {
  if (rows.length === 0) return '(0 rows)';
  const [left, right] = [widest(names), widest(rows.flat())];
  const records = rows.flatMap((row, number) => [
    `-RECORD ${number}`.padEnd(left + right + 5, '-'),
    ...row.map((cell, index) => ` ${names[index]}${gap(names[index], left)} | ${cell}${gap(cell, right)} `),
  ]);
  return [...records, footer ?? ''].join('\n');
}
