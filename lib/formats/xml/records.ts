// The reading of XML files, whose rows are nested records: cutting, inferring, and damaged rows.
import { damagedRow } from '../../errors/files.js';
import type { Task } from '../../task.js';
import { type DataType, type StructField, StructType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Stream } from '../../vector/stream.js';
import type { Progress } from '../../vector/table.js';
import { type Batch, vectorOf } from '../../vector/vector.js';
import type { FileReader, ReadContext } from '../format.js';
import { type FileSchema, inferredSchema } from '../inferred-schema.js';
import { type Flaw, corruptColumnIndex, fileParseMode } from '../parse-mode.js';
import { type Chunks, type Source, isChunk } from '../../storage/source.js';
import { checkRecordSize } from '../text/decode.js';

/** Takes the records of a file. Offsets are into the text that is being cut. */
export interface RecordSink<Parsed> {
  record(parsed: Parsed, start: number, end: number): void;
  /** @param at Where the flaw is, if not at the start. */
  damaged(flaw: Flaw, start: number, end: number, at?: number): void;
}

/** Gives the whole records of `text` to its sink, and returns how much it has used. The rest comes again, with more. */
export type Cutter = (text: string, isLast: boolean) => number;

export interface RecordFormat<Parsed> {
  text(file: Source, progress?: Progress): Chunks<string>;
  cutter(sink: RecordSink<Parsed>, file: Source): Cutter;
  inference(): { add(parsed: Parsed): void; type(): DataType | undefined };
  /** The function puts a record into a row of NULLs, as far as it fits. */
  filler(schema: StructType): (parsed: Parsed, row: Value[]) => Flaw | undefined;
}

function lineBreaks(text: string, end: number): number {
  const mark = text.includes('\n') ? '\n' : '\r';
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0 && at < end; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

interface Visitor<Parsed> {
  record(parsed: Parsed): Flaw | undefined;
  /** A record that could not be parsed, or whose `record` call has just found a flaw. */
  damaged(text: string, wasVisited: boolean): void;
}

/** Visits each record of a file, and pauses after each piece of it. */
function* visit<Parsed>(
  format: RecordFormat<Parsed>,
  file: Source,
  context: ReadContext,
  visitor: Visitor<Parsed>,
  progress?: Progress,
): Task<void> {
  const failsFast = fileParseMode(context) === 'FAILFAST';
  let [text, line, tried] = ['', 1, 0];
  function report(flaw: Flaw, record: string, at: number, wasVisited: boolean): void {
    if (failsFast) throw damagedRow(file.name, { ...flaw, record, line: line + lineBreaks(text, at) });
    visitor.damaged(record, wasVisited);
  }
  const sink: RecordSink<Parsed> = {
    record(parsed, start, end) {
      const flaw = visitor.record(parsed);
      if (flaw) report(flaw, text.slice(start, end), start, true);
    },
    damaged(flaw, start, end, at = start) {
      report(flaw, text.slice(start, end), at, false);
    },
  };
  const cut = format.cutter(sink, file);
  const limit = context.settings.count('flintframe.limit.recordSize');
  for (const item of format.text(file, progress)) {
    // A long record is tried again only once its text has doubled. Joining, unlike `+`, gives a flat string.
    if (isChunk(item) && text.length + item.length < Math.min(2 * tried, limit)) text += item;
    else if (isChunk(item)) {
      text = [text, item].join('');
      const used = cut(text, false);
      line += lineBreaks(text, used);
      text = text.slice(used);
      tried = text.length;
      checkRecordSize(tried, file.name, context.settings);
    }
    yield isChunk(item) ? undefined : item;
  }
  cut(text, true);
  yield;
}

function* inferSchema<Parsed>(
  format: RecordFormat<Parsed>,
  files: readonly Source[],
  context: ReadContext,
): Task<FileSchema> {
  const inference = format.inference();
  let [rows, damaged] = [0, 0];
  const visitor: Visitor<Parsed> = {
    record(parsed) {
      rows++;
      inference.add(parsed);
      return undefined;
    },
    damaged: () => void damaged++,
  };
  for (const file of files) yield* visit(format, file, context, visitor);
  const type = inference.type();
  return inferredSchema(type?.kind === 'struct' ? type.fields : [], { rows, damagedRows: damaged }, context);
}

const SHORTEST_VIEW = 13;

/** V8 makes a long substring a view, so one that is kept, as a group's key is, would keep a whole piece of the file. */
function detached(value: Value): Value {
  if (typeof value === 'string') return value.length < SHORTEST_VIEW ? value : ` ${value}`.slice(1);
  return Array.isArray(value) ? value.map(detached) : value;
}

function batchOf(fields: readonly StructField[], rows: readonly (readonly Value[])[]): Batch {
  const columns = fields.map(({ dataType }, index) =>
    vectorOf(
      dataType,
      rows.map((row) => detached(row[index])),
    ),
  );
  return { length: rows.length, columns };
}

export function* openRecords<Parsed>(
  format: RecordFormat<Parsed>,
  files: readonly Source[],
  context: ReadContext,
): Task<FileReader> {
  const { options, settings } = context;
  const mode = fileParseMode(context);
  const known = context.schema ? { schema: context.schema } : yield* inferSchema(format, files, context);
  // With no damaged rows to hold, a column of that name is data like any other.
  const corruptColumn = mode === 'PERMISSIVE' ? corruptColumnIndex(known.schema, options, settings) : -1;
  return {
    ...known,
    *scan(file, { columns, batchSize, progress }): Stream {
      const fields = columns.map((index) => known.schema.fields[index]);
      const corrupt = columns.indexOf(corruptColumn);
      const fill = format.filler(new StructType(fields));
      const empty = fields.map((): Value => null);
      const rows: Value[][] = [];
      const visitor: Visitor<Parsed> = {
        record(parsed) {
          const row = empty.slice();
          rows.push(row);
          return fill(parsed, row);
        },
        damaged(text, wasVisited) {
          const row = (wasVisited ? rows.pop() : undefined) ?? empty.slice();
          if (corrupt >= 0) row[corrupt] = text;
          if (mode === 'PERMISSIVE') rows.push(row);
        },
      };
      for (const pause of visit(format, file, context, visitor, progress)) {
        while (rows.length > 0) yield batchOf(fields, rows.splice(0, batchSize));
        yield pause;
      }
    },
  };
}
