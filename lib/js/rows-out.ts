// Batches as JS rows and columns.
import type { StructType } from '../types/data-type.js';
import type { Zone } from '../values/datetime/zone.js';
import { type Batch, type Vector, valueAt } from '../vector/vector.js';
import { type ToJs, type ValueOptions, templateOf, toJs } from './to-js.js';

export type JsRow = Record<string, unknown>;

/** The result may be the vector's own array, so it is only for reading. */
function jsValues(vector: Vector, convert: ToJs | undefined): ArrayLike<unknown> {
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

/** Gives the function that appends a batch to a list of objects, which all have one shape. */
export function rowReader(
  schema: StructType,
  zone: Zone,
  options: ValueOptions,
): (batch: Batch, rows: JsRow[]) => void {
  const names = schema.fields.map(({ name }) => name);
  const template = templateOf(names);
  const readColumns = columnReader(schema, zone, options);
  return (batch, rows) => {
    const columns = readColumns(batch);
    for (let index = 0; index < batch.length; index++) {
      const row = { ...template };
      for (let column = 0; column < names.length; column++) row[names[column]] = columns[column][index];
      rows.push(row);
    }
  };
}
