// Settles the columns of some CSV files: their names, their types, and where each file has them.
import { typeNotInFormat, unreadableFile } from '../../errors/files.js';
import { quoteValue } from '../../errors/text.js';
import { type Task, orNothing } from '../../task.js';
import { StructType } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import type { Stream } from '../../vector/stream.js';
import type { Extent } from '../../vector/table.js';
import type { FileReader, ReadContext } from '../format.js';
import { corruptColumnIndex, fileParseMode } from '../parse-mode.js';
import { areWorthSplitting } from '../extents.js';
import type { Source } from '../../storage/source.js';
import { isCellType } from './cell-parsers.js';
import type { Dialect } from './dialect.js';
import { columnNames } from './header.js';
import { type Layout, layoutOf } from './layout.js';
import { csvExtents, surveySplits } from './splits.js';
import { type CsvTable, type Placement, scanCsv, takesPadding } from './scan.js';
import { statisticsOfPicked, strideFor } from './statistics.js';
import { isOftenUnquoted, strayQuotesWarning, unquotedWarning } from './stray-quotes.js';
import { type Findings, type SurveyPlan, noFindings, surveyFile } from './survey-file.js';
import { Seen, noEvidence } from './evidence.js';
import { inferTable, spellingsUnder, spellsNumbers } from './table.js';

export function checkCellTypes({ fields }: StructType): void {
  const odd = fields.find(({ dataType }) => !isCellType(dataType) || dataType.kind === 'interval');
  if (odd) throw typeNotInFormat('CSV', odd.name, sqlName(odd.dataType));
}

function* noRows(): Stream {
  yield;
}

/** Files that may have stray quotes are read with no quoting, if they are of a kind that often has none and can be. */
export function* openCsv(files: readonly Source[], context: ReadContext): Task<FileReader> {
  function* openWith(given: Record<string, string>): Task<Opened & { warnings: string[] }> {
    const warnings: string[] = [];
    const own = { ...context, options: context.options.over(given), warn: (text: string) => void warnings.push(text) };
    return { ...(yield* openAsFound(files, own)), warnings };
  }
  let opened = yield* openWith({});
  const { swallowing, dialect } = opened;
  if (swallowing && dialect) {
    const mayBeUnquoted = isOftenUnquoted(dialect);
    const unquoted = mayBeUnquoted ? yield* orNothing(openWith({ quote: '' })) : undefined;
    opened = unquoted ?? (mayBeUnquoted ? yield* openWith({ quote: dialect.quote }) : opened);
    if (unquoted) context.detected('quote', '');
    context.warn(unquoted ? unquotedWarning(swallowing) : strayQuotesWarning(swallowing));
  }
  for (const warning of opened.warnings) context.warn(warning);
  return opened.reader;
}

interface Opened {
  readonly reader: FileReader;
  readonly dialect?: Dialect;
  readonly swallowing?: Findings['swallowing'];
}

function* openAsFound(files: readonly Source[], context: ReadContext): Task<Opened> {
  const { options, settings, schema, sparkDefaults } = context;
  if (schema) checkCellTypes(schema);
  fileParseMode(context);
  let model: Layout | undefined;
  const placements = new Map<Source, Placement | undefined>();
  const found = files.values();
  let modelFile: Source | undefined;
  while (!model && (modelFile = found.next().value)) model = yield* layoutOf(modelFile, context);
  if (!model || !modelFile) return { reader: { schema: schema ?? new StructType([]), scan: noRows } };

  const first = model;
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const names = schema?.fields.map(({ name }) => name) ?? namesOf(first, context);
  const corrupt = schema ? corruptColumnIndex(schema, options, settings) : -1;
  function* placementOf(file: Source): Task<Placement | undefined> {
    if (!placements.has(file)) {
      const layout = file === modelFile ? first : yield* layoutOf(file, context, first);
      placements.set(file, layout && place(file, layout, first, names, corrupt, context));
    }
    return placements.get(file);
  }

  function* cut(file: Source, spellings: CsvTable['spellings']): Task<Extent[] | undefined> {
    const placement = yield* placementOf(file);
    return placement ? yield* csvExtents(file, { placement, spellings }, context) : [];
  }

  function* surveyInSplits(plan: SurveyPlan): Task<Findings | undefined> {
    const extents: Extent[][] = [];
    for (const file of files) {
      const own = yield* cut(file, []);
      if (!own) return undefined;
      extents.push(own);
    }
    return yield* surveySplits(extents.flat(), plan, context);
  }

  /** Reads every cell of the files, or with `isBrief` those of the first block. */
  function* survey(bySpark: boolean, isBrief: boolean): Task<Findings> {
    const plan = { bySpark, isBrief, stride: strideFor(size) };
    const shared = !isBrief && areWorthSplitting(files, settings) && (yield* orNothing(surveyInSplits(plan)));
    if (shared) return shared;
    const isText = (column: number): boolean => (schema ? schema.fields[column].dataType.kind === 'string' : isBrief);
    const evidence = names.map((_, column) => noEvidence(isText(column) ? Seen.TEXT : 0));
    const findings = noFindings(evidence);
    for (const file of files) {
      const placement = yield* placementOf(file);
      if (placement) yield* surveyFile(findings, file, placement, context, plan);
      if (isBrief && findings.rows > 0) break;
    }
    return findings;
  }

  const infers = !schema && (options.flag('inferSchema') ?? !sparkDefaults);
  const bySpark = infers && options.has('inferSchema') && !spellsNumbers(options);
  const findings = infers || takesPadding(context) ? yield* survey(bySpark, !infers) : undefined;
  if (infers && findings?.isRegular) {
    for (const [file, placement] of placements)
      placements.set(file, placement && { ...placement, layout: { ...placement.layout, isRegular: true } });
  }
  if (findings?.footer) context.warn(findings.footer);
  const { separator } = first.dialect;
  const table = schema
    ? { schema, spellings: spellingsUnder(names, findings?.evidence, separator, context) }
    : inferTable(names, infers ? findings?.evidence : undefined, bySpark ? undefined : separator, context);
  const reader: FileReader = {
    schema: table.schema,
    rows:
      findings &&
      (infers ? findings.rows : Math.max(findings.rows, Math.round((findings.rows * size) / (findings.size + 1)))),
    statistics: infers && findings ? statisticsOfPicked(findings.picked, table, findings.rows, context) : undefined,
    cut: (file) => cut(file, table.spellings),
    *scan(file, request) {
      const placement = yield* placementOf(file);
      if (placement) yield* scanCsv(file, table, placement, request, context);
    },
  };
  return { reader, dialect: first.dialect, swallowing: findings?.swallowing };
}

function headerOf({ first }: Layout, { options }: ReadContext): readonly string[] {
  return options.has('header') ? first : first.map((name) => name.trim());
}

function namesOf(layout: Layout, context: ReadContext): string[] {
  const header = layout.hasHeader ? headerOf(layout, context) : layout.first.map(() => '');
  return columnNames(header, context.options.list('nullValue'), context.settings);
}

/** By position, as in Spark, except that by default a header with the same names in another order is followed. */
function place(
  file: Source,
  layout: Layout,
  model: Layout,
  names: readonly string[],
  corrupt: number,
  context: ReadContext,
): Placement {
  const { options, settings, schema, sparkDefaults } = context;
  const own = names.filter((_, column) => column !== corrupt);
  const at = (cells: readonly number[]): Placement => ({
    layout,
    width: Math.max(1, own.length),
    cells: corrupt < 0 ? cells : cells.toSpliced(corrupt, 0, -1),
  });
  const inOrder = [...own.keys()];
  const enforces = options.flag('enforceSchema') ?? (sparkDefaults || undefined);
  if (!layout.hasHeader || enforces) return at(inOrder);
  const key = (name: string): string => settings.fold(name.trim());
  const found = namesOf(layout, context).map(key);
  function cellsOf(wanted: readonly string[]): number[] | undefined {
    if (wanted.length !== found.length) return undefined;
    if (wanted.every((name, cell) => key(name) === found[cell])) return inOrder;
    const cells = wanted.map((name) => found.indexOf(key(name)));
    return enforces === undefined && !cells.includes(-1) && new Set(cells).size === own.length ? cells : undefined;
  }
  // A schema may rename the columns, as long as the files agree with each other.
  const expected = schema && enforces === undefined ? namesOf(model, context) : own;
  const cells =
    (schema && options.has('header') && enforces === undefined ? undefined : cellsOf(own)) ?? cellsOf(expected);
  if (cells) return at(cells);
  const [has, wanted] = [layout.first, expected].map((list) => quoteValue(list.join(', ')));
  throw unreadableFile(
    file.name,
    `Its header is ${has}, but the columns are ${wanted}. With enforceSchema: true, cells are taken by position.`,
  );
}
