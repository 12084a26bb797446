// Makes batches of a sheet's cells. An empty row is passed over, unless we wrote it as a row of NULLs.
import { damagedRow } from '../../errors/files.js';
import { excerpt, quoteName, quoteValue } from '../../errors/text.js';
import type { Pause } from '../../task.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { multiply } from '../../values/exact.js';
import type { Value } from '../../values/value.js';
import type { Stream } from '../../vector/stream.js';
import { allRows, takeBatch } from '../../vector/take.js';
import { type Batch, batchOf, vectorOf } from '../../vector/vector.js';
import { cellParser } from '../csv/cell-parsers.js';
import { givenDecimalSeparator } from '../csv/infer.js';
import type { FileRequest, ReadContext } from '../format.js';
import { fileParseMode } from '../parse-mode.js';
import { addressOf } from './area.js';
import { type CellBlock, isCellBlock, textOfCell } from './cells.js';
import { Kind, MILLIS_PER_DAY, kindOfSerial, millisOfSerial } from './serials.js';
import type { SheetTable } from './survey.js';
import type { Sheet } from './workbook.js';

const MOST_CELLS = 2 ** 18;

/** Gives `undefined` for a cell that is not of the type. */
type Converter = (block: CellBlock, cell: number) => Value | undefined;

/** For a cell that is not text. */
function valueConverter(type: DataType, sheet: Sheet, context: ReadContext): Converter {
  const zone = context.options.zone(context.settings);
  const parse = cellParser(type, context, { decimalSeparator: '.' });
  return (block, cell) => {
    let [kind, number] = [block.kinds[cell], block.numbers[cell]];
    if (type.kind === 'date' || type.kind === 'timestamp' || type.kind === 'timestamp_ntz') {
      if (kind === Kind.Number) {
        kind = kindOfSerial(number, Kind.DateTime, sheet.is1904);
        number = millisOfSerial(number, Kind.DateTime, sheet.is1904);
      }
      if (kind !== Kind.Date && kind !== Kind.DateTime) return undefined;
      if (type.kind === 'date') return Math.floor(number / MILLIS_PER_DAY);
      return type.kind === 'timestamp' ? zone.toInstant(multiply(number, 1000)) : multiply(number, 1000);
    }
    if (type.kind === 'dayTimeInterval')
      return kind === Kind.Time || kind === Kind.Duration ? multiply(number, 1000) : undefined;
    const isInteger = (type.kind === 'int' || type.kind === 'bigint') && number === (number | 0);
    if (kind === Kind.Number && (type.kind === 'double' || isInteger)) return isInteger ? number | 0 : number;
    return parse(textOfCell(block, cell, sheet)) ?? undefined;
  };
}

function converterOf(type: DataType, sheet: Sheet, context: ReadContext): Converter {
  const { options } = context;
  const nullValues = options.list('nullValue');
  const spelling = { decimalSeparator: givenDecimalSeparator(options), isFormatted: options.flag('formattedNumbers') };
  const parse = cellParser(type, context, spelling);
  const convertValue = valueConverter(type, sheet, context);
  return (block, cell) => {
    const kind = block.kinds[cell];
    if (kind === Kind.Error || kind === Kind.Formula) return null;
    if (kind !== Kind.Text && kind !== Kind.Shared) return convertValue(block, cell);
    const text = textOfCell(block, cell, sheet);
    if (nullValues.includes(text) || (type.kind !== 'string' && text.trim() === '')) return null;
    return parse(text) ?? undefined;
  };
}

export interface PlacedTable extends SheetTable {
  /** For each column of the schema, that of the sheet. */
  readonly places: readonly number[];
}

export function* scanSheet(
  file: string,
  blocks: Iterable<CellBlock | Pause>,
  { sheet, top, end, rows, places }: PlacedTable,
  { fields }: StructType,
  request: FileRequest,
  context: ReadContext,
): Stream {
  const mode = fileParseMode(context);
  // Which rows are dropped must not depend on the columns that a query uses.
  const read = [...new Set([...request.columns, ...(mode === 'DROPMALFORMED' ? fields.keys() : [])])];
  const slots: (number | undefined)[] = [];
  read.forEach((column, slot) => (slots[places[column]] = slot));
  const converters = read.map((column) => converterOf(fields[column].dataType, sheet, context));
  const size = Math.min(request.batchSize, Math.ceil(MOST_CELLS / (read.length + 1)));
  const damaged = new Set<number>();
  let [start, taken] = [0, 0];
  const emptyColumns = (): Value[][] => read.map(() => new Array<Value>(Math.min(size, rows - start)).fill(null));
  let values = emptyColumns();

  function takeRows(): Batch {
    const length = Math.min(size, rows - start);
    const columns = request.columns.map((column) => vectorOf(fields[column].dataType, values[read.indexOf(column)]));
    const kept = damaged.size > 0 && allRows(length).filter((row) => !damaged.has(row));
    damaged.clear();
    start += length;
    values = emptyColumns();
    return kept ? takeBatch(batchOf(length, columns), kept) : batchOf(length, columns);
  }

  function misfit(block: CellBlock, index: number, cell: number, slot: number): Error {
    const { name, dataType } = fields[read[slot]];
    const [from, to] = [block.offsets[index], block.offsets[index + 1]];
    const place = `${addressOf(block.rows[index], block.columns[cell])} of ${quoteValue(sheet.name)}`;
    return damagedRow(file, {
      problem: `${quoteValue(textOfCell(block, cell, sheet))} in the cell ${place}, in the column ${quoteName(name)}, is no ${excerpt(sqlName(dataType))}.`,
      advice: 'The option `nullValue` may accept it, and the type STRING would. `skipFooter` leaves out a footer.',
      record: Array.from({ length: to - from }, (_, own) => textOfCell(block, from + own, sheet)).join(', '),
    });
  }

  for (const block of blocks) {
    if (!isCellBlock(block)) {
      yield block;
      continue;
    }
    for (let index = 0; index < block.rows.length; index++) {
      const place = block.rows[index];
      if (place < top || place >= end) continue;
      const row = sheet.written ? place - top : taken++;
      while (row >= start + size) yield takeRows();
      for (let cell = block.offsets[index]; cell < block.offsets[index + 1]; cell++) {
        const slot = slots[block.columns[cell]];
        if (slot === undefined) continue;
        const value = converters[slot](block, cell);
        if (value !== undefined) values[slot][row - start] = value;
        else if (mode === 'FAILFAST') throw misfit(block, index, cell, slot);
        else if (mode === 'DROPMALFORMED') damaged.add(row - start);
      }
    }
  }
  while (start < rows) yield takeRows();
}
