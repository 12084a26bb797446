// Writes rows as a workbook of one sheet, as they come. What a spreadsheet's numbers cannot hold is written as text.
import { joinBytes } from '../../bytes.js';
import { invalidOption } from '../../errors/files.js';
import { invalidArgument } from '../../errors/general.js';
import { quoteName } from '../../errors/text.js';
import { fflate } from '../../storage/compression/libraries.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { textOf } from '../../values/cast/to-text.js';
import { floorDivide } from '../../values/exact.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Exact, Value } from '../../values/value.js';
import { readerOf } from '../../vector/vector.js';
import type { Encoder, FormatContext } from '../format.js';
import { MOST_COLUMNS, MOST_ROWS, lettersOf } from './area.js';
import { checkCellTypes } from './open.js';
import { FIXED_PARTS, SHEET_END, SHEET_PART, Style, sheetStart, workbookXml } from './parts.js';
import { MILLIS_PER_DAY, serialOfMillis } from './serials.js';
import { escapedCellString } from './xml.js';

const LONGEST_TEXT = 32_767;
/** A spreadsheet keeps no more digits of a number. */
const MOST_DIGITS = 15;
/** From here on, the format General would show an exponent. */
const LONG_INTEGER = 1e11;
const LARGEST_PART = 2 ** 32 - 1;
const PIECE_SIZE = 2 ** 18;
/** A fixed time, so that the same rows give the same bytes. */
const MODIFIED = new Date(2000, 0, 1);
const WIDTHS: Partial<Record<DataType['kind'], number>> = {
  string: 20,
  bigint: 17,
  decimal: 17,
  timestamp: 20,
  timestamp_ntz: 20,
};

/** Gives what follows a cell's address in its element. */
type CellWriter = (value: never) => string;

const numberCell = (number: number | string, style?: number): string =>
  `${style ? ` s="${style}"` : ''}><v>${number}</v>`;

function textCell(text: string, column: string, style = /^\s*[-=+@]/.test(text) ? Style.Literal : 0): string {
  if (text.length > LONGEST_TEXT)
    throw invalidArgument(
      `A text in ${quoteName(column)} has ${text.length} characters, and a cell holds ${LONGEST_TEXT}.`,
    );
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '';
  return `${style ? ` s="${style}"` : ''} t="inlineStr"><is><t${space}>${escapedCellString(text)}</t></is>`;
}

function cellWriter(name: string, type: DataType, { options, settings }: FormatContext): CellWriter {
  const zone = options.zone(settings);
  const spell = textOf(type, zone) as (value: Value) => string;
  const asText = (value: Value): string => textCell(spell(value), name);
  function asDate(value: Exact, millis: number, style: number): string {
    const serial = serialOfMillis(millis);
    return serial === undefined ? asText(value) : numberCell(serial, style);
  }
  switch (type.kind) {
    case 'boolean':
      return (value: boolean) => ` t="b"><v>${Number(value)}</v>`;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return (value: Exact) => {
        const size = Math.abs(Number(value));
        return size >= 10 ** MOST_DIGITS
          ? asText(value)
          : numberCell(Number(value), size >= LONG_INTEGER ? Style.Integer : 0);
      };
    case 'decimal':
      return (value: Exact) =>
        String(value).replace(/^-|0+$/g, '').length > MOST_DIGITS ? asText(value) : numberCell(spell(value));
    case 'float':
    case 'double':
      return (value: number) =>
        !Number.isFinite(value) ? asText(value) : numberCell(type.kind === 'float' ? spell(value) : value);
    case 'date':
      return (days: number) => asDate(days, days * MILLIS_PER_DAY, Style.Date);
    case 'timestamp':
    case 'timestamp_ntz':
      return (micros: Exact) => {
        const local = type.kind === 'timestamp' ? zone.toLocal(micros) : micros;
        return asDate(micros, Number(floorDivide(local, 1000)), Style.DateTime);
      };
    case 'dayTimeInterval':
      return (micros: Exact) => numberCell(Number(floorDivide(micros, 1000)) / MILLIS_PER_DAY, Style.Duration);
    default:
      return asText;
  }
}

export function excelEncoder(schema: StructType, context: FormatContext): () => Encoder {
  const { fields } = schema;
  checkCellTypes(schema);
  if (fields.length > MOST_COLUMNS)
    throw invalidArgument(`A sheet holds ${MOST_COLUMNS} columns, not ${fields.length}.`);
  const sheet = context.options.text('sheet') ?? 'Sheet1';
  if (sheet.length > 31 || /^$|^'|'$|[\\/?*:[\]\p{Cc}\p{Cs}\ufffe\uffff]|^history$/iu.test(sheet))
    throw invalidOption('sheet', sheet, 'a name of up to 31 characters, with none of \\ / ? * : [ ]');
  const hasHeader = context.options.flag('header') ?? true;
  const writers = fields.map(({ name, dataType }) => cellWriter(name, dataType, context));
  const letters = fields.map((_, column) => lettersOf(column));
  const widths = fields.map(({ name, dataType }) =>
    Math.min(60, Math.max(name.length + 3, WIDTHS[dataType.kind] ?? 12)),
  );
  const { Zip, ZipDeflate } = fflate();

  return () => {
    const made: Uint8Array[] = [];
    const zip = new Zip((error, bytes) => {
      if (error) throw error;
      made.push(bytes);
    });
    function addPart(name: string): InstanceType<typeof ZipDeflate> {
      const part = Object.assign(new ZipDeflate(name, { level: 2 }), { mtime: MODIFIED });
      zip.add(part);
      return part;
    }
    for (const [name, xml] of FIXED_PARTS) addPart(name).push(encodeUtf8(xml), true);
    const cells = addPart(SHEET_PART);
    let [rows, size, xml] = [0, 0, sheetStart(widths, hasHeader)];

    function pushXml(isLast: boolean): void {
      const bytes = encodeUtf8(xml);
      if ((size += bytes.length) > LARGEST_PART)
        throw invalidArgument('A sheet is written up to 4 GB. Give maxRecordsPerFile.');
      cells.push(bytes, isLast);
      xml = '';
    }
    function addRow(cellAt: (column: number) => string | undefined): void {
      if (++rows > MOST_ROWS)
        throw invalidArgument(
          `A sheet holds ${MOST_ROWS} rows. Write a folder with maxRecordsPerFile, or another format.`,
        );
      xml += `<row r="${rows}">`;
      for (let column = 0; column < fields.length; column++) {
        const cell = cellAt(column);
        if (cell !== undefined) xml += `<c r="${letters[column]}${rows}"${cell}</c>`;
      }
      xml += '</row>';
      if (xml.length >= PIECE_SIZE) pushXml(false);
    }
    if (hasHeader) addRow((column) => textCell(fields[column].name, fields[column].name, Style.Header));
    return {
      write({ columns, length }) {
        const readers = columns.map(readerOf);
        for (let row = 0; row < length; row++) {
          addRow((column) => {
            const value = readers[column](row);
            return value === null ? undefined : writers[column](value as never);
          });
        }
        return joinBytes(made.splice(0));
      },
      end() {
        xml += SHEET_END;
        pushXml(true);
        addPart('xl/workbook.xml').push(encodeUtf8(workbookXml(sheet, rows, fields.length)), true);
        zip.end();
        return joinBytes(made.splice(0));
      },
    };
  };
}
