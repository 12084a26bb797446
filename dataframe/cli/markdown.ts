// A table in GitHub's Markdown.
import type { StructType } from '../../lib/types/data-type.js';
import { isNumeric } from '../../lib/types/predicates.js';
import { visible } from '../display/cells.js';

/** What would end a cell or start markup. An underscore inside a word does neither. */
const SPECIAL = /[\\|*`[\]<>&~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu;

const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;

export function markdownRow(cells: readonly string[]): string {
  return line(cells.map((cell) => cell.replace(SPECIAL, '\\$&')));
}

export function markdownHeader({ fields }: StructType): string {
  const alignments = fields.map(({ dataType }) => (isNumeric(dataType) ? '---:' : '---'));
  return markdownRow(fields.map(({ name }) => visible(name))) + line(alignments);
}
