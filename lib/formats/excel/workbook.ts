// Opens a workbook: finds its sheets, and reads what their cells refer to.
import { hasBytesAt } from '../../bytes.js';
import { invalidOption, unreadableFile } from '../../errors/files.js';
import { quoteValue } from '../../errors/text.js';
import type { Source } from '../../storage/source.js';
import { archiveEntries, isZip } from '../../storage/zip.js';
import type { Task } from '../../task.js';
import { TextBuilder } from '../../vector/text.js';
import type { Utf8Vector } from '../../vector/vector.js';
import type { ReadContext } from '../format.js';
import { checkRecordSize } from '../text/decode.js';
import { type Area, WHOLE_SHEET, referenceOf } from './area.js';
import { type Kind, kindOfBuiltIn, kindOfCode } from './serials.js';
import { type Attributes, RichText, cellString, decoded, localName, parsePart } from './xml.js';

/** The defined name under which our own writer says where its table is, so that its empty rows count. */
export const TABLE_NAME = 'flintframe_table';
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1];

/** One sheet, and all that its cells refer to. */
export interface Sheet {
  readonly name: string;
  /** Its name in the archive. */
  readonly part: string;
  readonly area: Area;
  /** Where we wrote a table, if we did. */
  readonly written?: Area;
  readonly is1904: boolean;
  /** For each style, what its format shows a number as. */
  readonly formats: readonly Kind[];
  readonly strings: Utf8Vector;
}

/** Finds a part by its name, or fails. */
export type Parts = (name: string) => Source;

/** The file stays open while `use` runs. */
export function* withParts<Item, Result>(
  file: Source,
  { settings }: ReadContext,
  use: (parts: Parts) => Generator<Item, Result, void>,
): Generator<Item | Promise<void> | undefined, Result, void> {
  const ranges = yield* file.ranges();
  try {
    const refuse = (problem: string): Error => unreadableFile(file.name, problem);
    if (hasBytesAt(yield* ranges.read(0, Math.min(ranges.size, COMPOUND_FILE.length)), 0, COMPOUND_FILE))
      throw refuse('It is an .xls workbook, or is encrypted. Save it as .xlsx with no password.');
    const { name, uri, modified } = file;
    const open = () => ({ read: (start: number, end: number) => ranges.read(start, end), close: () => undefined });
    const archive = { name, uri, modified, size: ranges.size, open };
    if (!(yield* isZip(archive))) throw refuse('It is not an .xlsx workbook. If it is text, read it as CSV.');
    const keyOf = (path: string): string => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
    const entries = yield* archiveEntries(archive, settings);
    const parts = new Map(entries.map((entry) => [keyOf(entry.name.slice(name.length + 1)), entry]));
    if (parts.has('meta-inf/manifest.xml')) throw refuse('It is an OpenDocument file. Save it as .xlsx.');
    if (parts.has('xl/workbook.bin')) throw refuse('It is a binary workbook (.xlsb). Save it as .xlsx.');
    return yield* use((path) => {
      const part = parts.get(keyOf(path));
      if (!part) throw refuse(`It is not a whole .xlsx workbook: it has no part ${quoteValue(path)}.`);
      return part;
    });
  } finally {
    ranges.close();
  }
}

interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly part: string;
}

function* relationshipsOf(owner: string, parts: Parts, context: ReadContext): Task<Relationship[]> {
  const folder = owner.split('/').slice(0, -1);
  const found: Relationship[] = [];
  function open(name: string, attributes: () => Attributes): void {
    if (name !== 'Relationship') return;
    const { Id: id, Type: type = '', Target: target = '' } = attributes();
    const steps = target.startsWith('/') ? [] : [...folder];
    for (const step of decoded(target).split('/')) {
      if (step === '..') steps.pop();
      else if (step !== '' && step !== '.') steps.push(step);
    }
    found.push({ id, type: type.slice(type.lastIndexOf('/') + 1), part: steps.join('/') });
  }
  yield* parsePart(parts([...folder, '_rels', `${owner.split('/').at(-1)}.rels`].join('/')), { open }, context);
  return found;
}

interface Contents {
  is1904: boolean;
  readonly sheets: { readonly name: string; readonly part: string; readonly isHidden: boolean }[];
  /** Defined names, in lower case, and what they refer to. */
  readonly names: Map<string, string>;
}

function* contentsOf(book: Source, related: readonly Relationship[], context: ReadContext): Task<Contents> {
  const contents: Contents = { is1904: false, sheets: [], names: new Map() };
  const worksheets = new Map(related.filter(({ type }) => type === 'worksheet').map(({ id, part }) => [id, part]));
  let defined = '';
  function open(name: string, attributes: () => Attributes): void {
    if (name === 'workbookPr') contents.is1904 ||= /^(1|true)$/.test(attributes().date1904 ?? '');
    else if (name === 'definedName') defined = decoded(attributes().name).toLowerCase();
    else if (name === 'sheet') {
      const given = attributes();
      const part = worksheets.get(Object.entries(given).find(([key]) => localName(key) === 'id')?.[1]);
      const isHidden = (given.state ?? 'visible') !== 'visible';
      if (part) contents.sheets.push({ name: cellString(decoded(given.name)), part, isHidden });
    }
  }
  const close = (name: string, text: string): unknown => name === 'definedName' && contents.names.set(defined, text);
  yield* parsePart(book, { open, close }, context);
  return contents;
}

function* formatsOf(styles: Source, context: ReadContext): Task<Kind[]> {
  const codes = new Map<number, Kind>();
  const ids: number[] = [];
  let list = '';
  function open(name: string, attributes: () => Attributes): void {
    if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) list = name;
    else if (name === 'xf' && list === 'cellXfs') ids.push(Number(attributes().numFmtId ?? 0));
    else if (name === 'numFmt' && list === 'numFmts')
      codes.set(Number(attributes().numFmtId), kindOfCode(decoded(attributes().formatCode)));
  }
  yield* parsePart(styles, { open }, context);
  return ids.map((id) => codes.get(id) ?? kindOfBuiltIn(id));
}

function* sharedStringsOf(part: Source | undefined, context: ReadContext): Task<Utf8Vector> {
  const strings = new TextBuilder(256, 4096);
  if (!part) return strings.finish();
  const item = new RichText((size) => checkRecordSize(size, part.name, context.settings));
  const close = (name: string, text: string): void =>
    name === 'si' ? strings.appendText(item.take()) : item.close(name, text);
  yield* parsePart(part, { open: (name) => item.open(name), close }, context);
  return strings.finish();
}

function chosenSheet(
  { sheets }: Contents,
  wanted: string | undefined,
  file: Source,
  context: ReadContext,
): Contents['sheets'][0] {
  const names = sheets.map(({ name }) => quoteValue(name));
  const listed = `${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : ''}`;
  if (sheets.length === 0) throw unreadableFile(file.name, 'It has no worksheet.');
  if (wanted === undefined) {
    const first = sheets.find(({ isHidden }) => !isHidden) ?? sheets[0];
    context.detected('sheet', first.name);
    if (sheets.length > 1)
      context.warn(
        `Of its sheets ${listed}, ${quoteValue(first.name)} was read. Give the option \`sheet\` to choose one.`,
      );
    return first;
  }
  const sheet =
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    (/^\d+$/.test(wanted) ? sheets.at(Number(wanted)) : undefined);
  if (!sheet)
    throw invalidOption('sheet', wanted, `a sheet of ${quoteValue(file.name)} (${listed}), or its place from 0`);
  return sheet;
}

/** The sheet that the options `sheet` and `range` name, or else the first that is not hidden. */
export function* sheetOf(file: Source, parts: Parts, context: ReadContext): Task<Sheet> {
  const book = (yield* relationshipsOf('', parts, context)).find(({ type }) => type === 'officeDocument')?.part ?? '';
  const bookPart = parts(book);
  const related = yield* relationshipsOf(book, parts, context);
  const contents = yield* contentsOf(bookPart, related, context);
  const defined = (name: string): ReturnType<typeof referenceOf> =>
    referenceOf(contents.names.get(name.toLowerCase()) ?? '');
  const range = context.options.text('range');
  const reference = range === undefined ? { area: WHOLE_SHEET } : (defined(range) ?? referenceOf(range));
  if (!reference) throw invalidOption('range', range ?? '', "cells such as 'B2:D9', 'B:D' or 'B2', or a defined name");
  const { name, part } = chosenSheet(contents, context.options.text('sheet') ?? reference.sheet, file, context);
  if (reference.sheet !== undefined && reference.sheet.toLowerCase() !== name.toLowerCase())
    throw invalidOption('range', range ?? '', `cells of the sheet ${quoteValue(name)}`);
  const [styles, strings] = ['styles', 'sharedStrings'].map((wanted) => related.find(({ type }) => type === wanted));
  const table = range === undefined ? defined(TABLE_NAME) : undefined;
  return {
    name,
    part,
    area: reference.area,
    written: table?.sheet === name ? table.area : undefined,
    is1904: contents.is1904,
    formats: styles ? yield* formatsOf(parts(styles.part), context) : [],
    strings: yield* sharedStringsOf(strings && parts(strings.part), context),
  };
}
