// Batches as JS rows and columns.
import { canGenerateCode } from '../platform/code-generation.js';
import type { StructType } from '../types/data-type.js';
import { boundedCache } from '../values/bounded-cache.js';
import type { Zone } from '../values/datetime/zone.js';
import { repairedTexts } from '../vector/text-reader.js';
import { type Batch, type Vector, unpacked, valueAt } from '../vector/vector.js';
import { type ToJs, type ValueOptions, templateOf, toJs } from './to-js.js';

export type JsRow = Record<string, unknown>;

/** The result may be the vector's own array, so it is only for reading. */
function jsValues(given: Vector, convert: ToJs | undefined): ArrayLike<unknown> {
  if (given.layout === 'utf8') return repairedTexts(given);
  const vector = unpacked(given);
  const { layout, values, nulls } = vector;
  if (!convert && !nulls && layout !== 'dictionary' && layout !== 'boolean') return values;
  const converted = new Array<unknown>(values.length);
  if (vector.layout === 'dictionary' && convert && vector.dictionary.length <= values.length) {
    const texts = (vector.dictionary as never[]).map((text) => convert(text));
    for (let row = 0; row < converted.length; row++) converted[row] = nulls?.[row] ? null : texts[vector.values[row]];
    return converted;
  }
  for (let row = 0; row < converted.length; row++) {
    const value = valueAt(vector, row);
    converted[row] = convert && value !== null ? convert(value as never) : value;
  }
  return converted;
}

/** Gives the function that turns a batch into one list of JS values for each column. */
export function columnReader(
  { fields }: StructType,
  zone: Zone,
  options: ValueOptions,
): (batch: Batch) => ArrayLike<unknown>[] {
  const converters = fields.map(({ dataType }) => toJs(dataType, zone, options));
  return ({ columns }) => columns.map((vector, index) => jsValues(vector, converters[index]));
}

type Appender = (columns: readonly ArrayLike<unknown>[], length: number, rows: JsRow[]) => void;

const ROWS_WORTH_COMPILING = 512;
const WIDEST_COMPILED = 128;
const APPENDERS_KEPT = 64;
let appenderCount = 0;

/**
 * A loop for one list of names, given as JSON, in which each store sees a single property and so is fast. The names
 * are passed in as values. The count keeps V8 from sharing what it learns between loops of equal source.
 */
const compiledAppender = boundedCache(APPENDERS_KEPT, (key: string) => {
  const names = JSON.parse(key) as string[];
  const each = (code: (index: number) => string, separator = ', '): string =>
    names.map((_, index) => code(index)).join(separator);
  const source = `// ${++appenderCount}
    const [${each((at) => `name${at}`)}] = names;
    function Row(${each((at) => `value${at}`)}) { ${each((at) => `this[name${at}] = value${at};`, ' ')} }
    Row.prototype = Object.prototype;
    return ([${each((at) => `column${at}`)}], length, rows) => {
      for (let row = 0; row < length; row++) rows.push(new Row(${each((at) => `column${at}[row]`)}));
    };`;
  return new Function('names', source)(names) as Appender;
});

/** Gives the function that appends a batch to a list of objects, which all have one shape. */
export function rowReader(
  schema: StructType,
  zone: Zone,
  options: ValueOptions,
): (batch: Batch, rows: JsRow[]) => void {
  const names = schema.fields.map(({ name }) => name);
  const template = templateOf(names);
  const key = JSON.stringify(names);
  const compilable = !names.includes('__proto__') && names.length <= WIDEST_COMPILED && canGenerateCode();
  const readColumns = columnReader(schema, zone, options);
  return (batch, rows) => {
    const columns = readColumns(batch);
    if (batch.length >= ROWS_WORTH_COMPILING && compilable) return compiledAppender(key)(columns, batch.length, rows);
    for (let index = 0; index < batch.length; index++) {
      const row = { ...template };
      for (let column = 0; column < names.length; column++) row[names[column]] = columns[column][index];
      rows.push(row);
    }
  };
}
