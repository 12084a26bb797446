// One record in a string, as `from_csv` and `schema_of_csv` take it.
import { damagedRecord } from '../../errors/files.js';
import { type DataType, StructType, field } from '../../types/data-type.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import type { FormatContext } from '../format.js';
import { type Flaw, corruptColumnIndex } from '../parse-mode.js';
import { flawOf } from './blocks.js';
import { cellParser } from './cell-parsers.js';
import { dialectOf } from './dialect.js';
import { noEvidence } from './evidence.js';
import { sessionType, sparkVerdict } from './infer.js';
import { EMPTY_STRING, RecordParser, SOUND } from './record-parser.js';
import { misfitFlaw } from './scan.js';
import { surveyorOf } from './survey.js';

/** Gives the cells of a record. The empty string and a comment have none. */
function splitter({ options }: FormatContext): (text: string) => (string | null)[] {
  // No text has this character, so a line break is part of a cell.
  const dialect = { ...dialectOf(options, true), lineSeparator: '\uffff' };
  const [nullValues, emptyValue] = [options.list('nullValue'), options.text('emptyValue') ?? ''];
  const parser = new RecordParser(dialect);
  let ends = new Int32Array(0);
  return (text) => {
    if (text === '' || (dialect.comment !== '' && text.startsWith(dialect.comment))) return [];
    const bytes = encodeUtf8(text);
    if (parser.bytes.length < 2 * bytes.length + 8) {
      parser.bytes = new Uint8Array(4 * bytes.length + 8);
      ends = new Int32Array(parser.bytes.length);
    }
    parser.bytes.set(bytes);
    parser.end = parser.spare = bytes.length;
    parser.parse(0, ends, 0, bytes.length + 1, true);
    const { count, extent, fault } = parser;
    const flaw = fault === SOUND ? undefined : flawOf({ row: 0, count, extent, fault }, count, false);
    if (flaw) throw damagedRecord({ ...flaw, record: text });
    const isAscii = bytes.length === text.length;
    const cells: (string | null)[] = [];
    for (let slot = 0; slot < 2 * count; slot += 2) {
      const [start, end] = [ends[slot], ends[slot + 1]];
      const cell =
        isAscii && end <= text.length ? text.slice(start, end) : decodeUtf8(parser.bytes.subarray(start, end));
      cells.push(start === EMPTY_STRING ? emptyValue : cell === '' || nullValues.includes(cell) ? null : cell);
    }
    return cells;
  };
}

export function recordReader(schema: StructType, failsFast: boolean, context: FormatContext): (text: string) => Value {
  const corrupt = corruptColumnIndex(schema, context.options, context.settings);
  const fields = schema.fields.filter((_, index) => index !== corrupt);
  const parsers = fields.map(({ dataType }) => cellParser(dataType, context));
  const split = splitter(context);
  return (record) => {
    const cells = split(record);
    let misfit = -1;
    const values = parsers.map((parse, index) => {
      const cell = cells.at(index) ?? null;
      const value = cell === null ? null : parse(cell);
      if (value === null && cell !== null && misfit < 0) misfit = index;
      return value;
    });
    const isDamaged = misfit >= 0 || cells.length !== fields.length;
    if (isDamaged && failsFast) {
      const flaw: Flaw =
        misfit >= 0
          ? { problem: misfitFlaw(fields[misfit].name, fields[misfit].dataType, cells[misfit] ?? '').problem }
          : { problem: `The schema has ${fields.length} fields, and the number of cells is ${cells.length}.` };
      throw damagedRecord({ ...flaw, record });
    }
    if (corrupt >= 0) values.splice(corrupt, 0, isDamaged && cells.length > 0 ? record : null);
    return values;
  };
}

export function recordSchema(record: string, context: FormatContext): StructType {
  const surveyor = surveyorOf(context, true);
  function typeOf(cell: string | null): DataType {
    const evidence = noEvidence();
    surveyor.addText(evidence, cell ?? '');
    return sessionType(sparkVerdict(evidence, context.options), evidence, context.settings);
  }
  return new StructType(splitter(context)(record).map((cell, index) => field(`_c${index}`, typeOf(cell))));
}
