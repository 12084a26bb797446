// Places in a sheet. Rows and columns count from 0 here.

export const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];

/** Both ends are part of it. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export const WHOLE_SHEET: Area = { top: 0, left: 0, bottom: MOST_ROWS - 1, right: MOST_COLUMNS - 1 };

/** From the letters that an address such as `AB12` begins with, or -1. */
export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0, letter; (letter = (address.charCodeAt(at) | 0x20) - 0x60) >= 1 && letter <= 26; at++)
    column = column * 26 + letter;
  return column - 1;
}

export function lettersOf(column: number): string {
  return (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : '') + String.fromCharCode(0x41 + (column % 26));
}

export const addressOf = (row: number, column: number): string => `${lettersOf(column)}${row + 1}`;

const CORNER = '\\$?([a-z]{1,3})?\\$?([1-9]\\d{0,6})?';
const REFERENCE = new RegExp(`^(?:(?:'((?:[^']|'')+)'|([^'!]+))!)?${CORNER}(:${CORNER})?$`, 'i');

/** Reads `B2:D9`, `B:D`, `2:9`, `B2:D`, or `B2` for all from there on, perhaps after `Sheet!`. */
export function referenceOf(text: string): { sheet?: string; area: Area } | undefined {
  const parts = REFERENCE.exec(text.trim()) as (string | undefined)[] | null;
  if (!parts) return undefined;
  const [, quoted, bare, left, top, hasEnd, right, bottom] = parts;
  if (hasEnd ? !(left ?? top) || !(right ?? bottom) : !left || !top) return undefined;
  const area = {
    top: top ? Number(top) - 1 : 0,
    left: left ? columnOf(left) : 0,
    bottom: bottom ? Number(bottom) - 1 : WHOLE_SHEET.bottom,
    right: right ? columnOf(right) : WHOLE_SHEET.right,
  };
  const isSound =
    area.top <= area.bottom && area.left <= area.right && area.bottom < MOST_ROWS && area.right < MOST_COLUMNS;
  return isSound ? { sheet: quoted?.replaceAll("''", "'") ?? bare, area } : undefined;
}
