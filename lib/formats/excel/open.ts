// Settles the columns of one sheet of each of some workbooks.
import { typeNotInFormat, unreadableFile } from '../../errors/files.js';
import { quoteValue } from '../../errors/text.js';
import { baseName } from '../../storage/glob.js';
import type { Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import { STRING, StructType, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { isCellType } from '../csv/cell-parsers.js';
import { columnNames } from '../csv/header.js';
import type { FileReader, ReadContext } from '../format.js';
import { fileParseMode } from '../parse-mode.js';
import { cellBlocks, sizeOfBlock } from './cells.js';
import { mergeEvidence, noEvidence, reportColumns, typeOf } from './infer.js';
import { type PlacedTable, scanSheet } from './scan.js';
import { KEPT_BYTES, type SheetTable, surveySheet } from './survey.js';
import { sheetOf, withParts } from './workbook.js';

export function checkCellTypes({ fields }: StructType): void {
  const odd = fields.find(({ dataType }) => !isCellType(dataType) || ['binary', 'interval'].includes(dataType.kind));
  if (odd) throw typeNotInFormat('Excel', odd.name, sqlName(odd.dataType));
}

/** By name, if the header has all the names. Else by position, where there is no header or a schema renames. */
function placesIn(
  file: Source,
  table: SheetTable,
  names: readonly string[],
  { schema, settings }: ReadContext,
): number[] {
  const own = columnNames(table.names, [], settings);
  const keys = own.map((name) => settings.fold(name));
  const byName = names.map((name) => keys.indexOf(settings.fold(name)));
  const isAsWide = own.length === names.length;
  if (!byName.includes(-1) && (isAsWide || schema)) return byName.map((column) => table.left + column);
  if (isAsWide && (schema || !table.hasHeader)) return names.map((_, column) => table.left + column);
  const [has, wanted] = [own, names].map((list) => quoteValue(list.join(', ')));
  throw unreadableFile(
    file.name,
    `Its columns are ${has}, but the table's are ${wanted}. The option \`range\` picks columns.`,
  );
}

export function* openExcel(files: readonly Source[], context: ReadContext): Task<FileReader> {
  const { options, settings, schema: given } = context;
  if (given) checkCellTypes(given);
  fileParseMode(context);
  const tables = new Map<Source, PlacedTable>();
  let names = given?.fields.map(({ name }) => name);
  let room = KEPT_BYTES;
  // Excel leaves such a file beside a workbook that it has open.
  for (const file of files.filter(({ name }) => files.length === 1 || !baseName(name).startsWith('~$'))) {
    const table = yield* withParts(file, context, function* (parts) {
      const sheet = yield* sheetOf(file, parts, context);
      return yield* surveySheet(parts(sheet.part), sheet, room, context);
    });
    if (table.names.length === 0) continue;
    room -= table.blocks?.reduce((sum, block) => sum + sizeOfBlock(block), 0) ?? 0;
    names ??= columnNames(table.names, [], settings);
    tables.set(file, { ...table, places: placesIn(file, table, names, context) });
  }

  const evidence = (names ??= []).map(noEvidence);
  for (const table of tables.values())
    table.places.forEach((place, column) => mergeEvidence(evidence[column], table.evidence[place - table.left]));
  const infers = !given && options.flag('inferSchema') !== false;
  reportColumns(names, evidence, infers, context);
  const schema =
    given ??
    new StructType(names.map((name, column) => field(name, infers ? typeOf(evidence[column], context) : STRING)));
  return {
    schema,
    rows: [...tables.values()].reduce((sum, { rows }) => sum + rows, 0),
    *scan(file, request) {
      const table = tables.get(file);
      if (!table) return;
      const { sheet, blocks } = table;
      if (blocks) yield* scanSheet(file.name, blocks, table, schema, request, context);
      else
        yield* withParts(file, context, (parts) =>
          scanSheet(file.name, cellBlocks(parts(sheet.part), sheet, context), table, schema, request, context),
        );
      request.progress.bytes += file.size;
    },
  };
}
