// Makes the columns' types and spellings of what a survey found, and tells the user what was detected or left as text.
import { STRING, StructType, field } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import type { FormatOptions } from '../options.js';
import { doubtsOf } from './doubts.js';
import { type Verdict, givenDecimalSeparator, sessionType, sparkVerdict, verdictsOf } from './infer.js';
import type { CsvTable } from './scan.js';
import { type Evidence, Seen } from './evidence.js';

/** Whether an option asks for numbers that Spark's rules of inference would not find. */
export const spellsNumbers = (options: FormatOptions): boolean =>
  options.has('decimalSeparator') || options.flag('formattedNumbers') === true;

function reportSpellings(verdicts: readonly Verdict[], names: readonly string[], context: ReadContext): void {
  verdicts.forEach(({ type, spelling }, column) => {
    if (type.kind === 'double' && spelling.decimalSeparator === ',' && !givenDecimalSeparator(context.options))
      context.detected('decimalSeparator', ',');
    if ((type.kind === 'date' || type.kind === 'timestamp') && spelling.dayFirst !== undefined)
      context.detected(`dates of ${names[column]}`, spelling.dayFirst ? 'day first' : 'month first');
  });
}

/**
 * @param evidence Without it, every column is text.
 * @param separator That of the cells. Without it, the evidence is judged by Spark's rules.
 */
export function inferTable(
  names: readonly string[],
  evidence: readonly Evidence[] | undefined,
  separator: string | undefined,
  context: ReadContext,
): CsvTable {
  const { options, sparkDefaults } = context;
  if (!evidence) return { schema: new StructType(names.map((name) => field(name, STRING))), spellings: [] };
  const verdicts =
    separator === undefined
      ? evidence.map((column) => sparkVerdict(column, options))
      : verdictsOf(evidence, separator, options);
  reportSpellings(verdicts, names, context);
  if (!sparkDefaults) for (const doubt of doubtsOf(verdicts, evidence, names, options)) context.warn(doubt);
  return {
    schema: new StructType(
      names.map((name, column) => field(name, sessionType(verdicts[column], evidence[column], context.settings))),
    ),
    spellings: separator === undefined ? [] : verdicts.map(({ spelling }) => spelling),
  };
}

/** How the columns of a given schema are spelt: as the options say, and as the first rows show, if they were read. */
export function spellingsUnder(
  names: readonly string[],
  evidence: readonly Evidence[] | undefined,
  separator: string,
  context: ReadContext,
): CsvTable['spellings'] {
  const { options } = context;
  const isFormatted = options.flag('formattedNumbers');
  if (!evidence) {
    const decimalSeparator = options.choice('decimalSeparator', ['.', ',']) ?? '.';
    return names.map(() => (spellsNumbers(options) ? { decimalSeparator, isFormatted } : undefined));
  }
  // The schema has settled that these are values.
  const sure = evidence.map((column) =>
    column.seen & Seen.DIALLED ? { ...column, seen: column.seen | Seen.NUMBER } : column,
  );
  const verdicts = verdictsOf(sure, separator, options);
  reportSpellings(verdicts, names, context);
  // Cells that show no separator leave it open, so that a later `1,5` fails and is not read as 15.
  const shown = Seen.NOT_POINT | Seen.NOT_COMMA | Seen.POINT_FRACTION | Seen.COMMA_FRACTION | Seen.DIALLED;
  const isShown = (column: number): boolean =>
    givenDecimalSeparator(options) !== undefined || (evidence[column].seen & shown) !== 0;
  return verdicts.map(({ spelling }, column) => ({
    ...(spelling.decimalSeparator === '.' && !isShown(column) ? {} : spelling),
    isFormatted,
  }));
}
