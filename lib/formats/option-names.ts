// The names of each format's options, Spark's among them even where they have no effect here.
import { closest } from '../errors/suggestions.js';
import { quoteName } from '../errors/text.js';
import type { FormatOptions } from './options.js';

const FILES = `path basePath pathGlobFilter recursiveFileLookup modifiedBefore modifiedAfter ignoreCorruptFiles ignoreMissingFiles
    ignoreInvalidPartitionPaths headers timeZone mergeSchema compression maxRecordsPerFile partitionOverwriteMode`;
const RECORDS = `mode columnNameOfCorruptRecord encoding charset multiLine samplingRatio locale dateFormat timestampFormat
    timestampNTZFormat enableDateTimeParsingFallback`;

const NAMES = {
  csv: `sep delimiter header inferSchema quote escape comment lineSep nullValue emptyValue nanValue positiveInf negativeInf
    skipLines skipFooter decimalSeparator formattedNumbers ignoreLeadingWhiteSpace ignoreTrailingWhiteSpace preferDate
    enforceSchema unescapedQuoteHandling charToEscapeQuoteEscaping maxColumns maxCharsPerColumn inputBufferSize
    columnPruning quoteAll escapeQuotes escapeFormulas codec extension ${RECORDS}`,
  json: `lineSep primitivesAsString prefersDecimal inferTimestamp dropFieldIfAllNull singleVariantColumn allowComments
    allowUnquotedFieldNames allowSingleQuotes allowNumericLeadingZeros allowNonNumericNumbers allowUnquotedControlChars
    allowBackslashEscapingAnyCharacter ignoreNullFields pretty writeNonAsciiCharacterAsCodePoint useUnsafeRow ${RECORDS}`,
  xml: `rowTag rootTag attributePrefix valueTag excludeAttribute ignoreNamespace ignoreSurroundingSpaces nullValue
    inferSchema prefersDecimal preferDate wildcardColName rowValidationXSDPath declaration arrayElementName indent
    validateName ${RECORDS}`,
  text: 'wholetext lineSep encoding charset',
  parquet: 'datetimeRebaseMode int96RebaseMode',
  avro: `avroSchema avroSchemaUrl recordName recordNamespace positionalFieldMatching recursiveFieldMaxDepth mode
    enableStableIdentifiersForUnionType stableIdentifierPrefixForUnionType ignoreExtension datetimeRebaseMode`,
  arrow: 'ipc',
  excel: `sheet range header inferSchema skipLines skipFooter nullValue mode decimalSeparator formattedNumbers locale
    dateFormat timestampFormat timestampNTZFormat`,
} as const;

type Words<Text, Found = never> = Text extends `${infer Word} ${infer Rest}`
  ? Words<Rest, Found | (Word extends `${infer Last}\n` ? Last : Word)>
  : Exclude<Found | Text, ''>;

export type NamedFormat = keyof typeof NAMES;

/** The names that editors offer. */
export type OptionName<Format extends NamedFormat> = Words<(typeof NAMES)[Format] | typeof FILES>;

/** What pandas, Polars, DuckDB and R call some of them. */
const SYNONYMS = new Map(
  Object.entries({
    skipLines: 'skip skiprows',
    nullValue: 'na navalues nastrings nullstr',
    decimalSeparator: 'dec decimal',
    sep: 'delim separator',
    header: 'hasheader',
    quote: 'quotechar',
    sheet: 'sheetname',
    range: 'dataaddress',
  }).flatMap(([name, others]) => others.split(' ').map((other) => [other, name])),
);

/** A sentence for each option that the format does not know. A name with a dot is one of Hadoop's settings. */
export function unknownOptions(format: string, { given }: FormatOptions): string[] {
  const own = (NAMES as Partial<Record<string, string>>)[format];
  if (own === undefined || given.size === 0) return [];
  const names = `${own} ${FILES}`.split(/\s+/);
  const known = new Set(names.map((name) => name.toLowerCase()));
  return [...given.keys()]
    .filter((name) => !known.has(name) && !name.includes('.'))
    .map((name) => {
      const synonym = SYNONYMS.get(name.replace(/[-_]/g, ''));
      const nearest = synonym && names.includes(synonym) ? synonym : closest(name, names)[0];
      return `The format ${format} has no option ${quoteName(name)}, so it has no effect. The nearest is ${quoteName(nearest)}.`;
    });
}
