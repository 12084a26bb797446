// What is expected of the values of a column or an expression, from the statistics of tables.
import type { DataType } from '../types/data-type.js';
import { isIntegral, isNumeric } from '../types/predicates.js';
import type { ColumnStatistics } from '../vector/statistics.js';
import { referencesOf } from './bound-tree.js';
import type { Bound } from './bound.js';

/** The table or grouping that a column comes from. Its columns together have no more combinations than it has rows. */
export interface Provenance {
  readonly rows: number;
}

export interface ValueEstimate {
  /** The number of different values, NULL aside. */
  readonly distinct: number;
  /** How many values those were picked from, by filters on other columns. */
  readonly domain: number;
  /** Whether the counts rest on statistics. Otherwise they are only upper bounds. */
  readonly isCounted: boolean;
  readonly nullFraction: number;
  readonly min?: number;
  readonly max?: number;
  readonly provenance: Provenance;
}

/** Rows, as far as expressions over them need to know. */
export interface Population {
  readonly rows: number;
  /** Gives `undefined` for a column that the rows do not have. */
  column(id: number): ValueEstimate | undefined;
}

const GUESSED_PADDED_SHARE = 0.5;

/** A held number in the units that casts between numbers keep. */
const inUnits = (type: DataType, held: number): number => (type.kind === 'decimal' ? held / 10 ** type.scale : held);

export const isDiscrete = (type: DataType): boolean => isIntegral(type) || type.kind === 'date';

export function unknownValues(rows: number, provenance: Provenance = { rows }): ValueEstimate {
  return { distinct: rows, domain: rows, isCounted: false, nullFraction: 0, provenance };
}

export function valuesOfColumn(type: DataType, statistics: ColumnStatistics, provenance: Provenance): ValueEstimate {
  const { rows } = provenance;
  const { min, max, nullFraction = 0 } = statistics;
  const hasBounds = min !== undefined && max !== undefined && Number.isFinite(max - min);
  let possible = type.kind === 'boolean' ? 2 : Infinity;
  if (hasBounds && (isDiscrete(type) || type.kind === 'decimal')) possible = max - min + 1;
  const distinct = Math.max(1, Math.min(statistics.distinct ?? rows, possible, rows * (1 - nullFraction)));
  // Many more rows than possible values are likely to have them all, and exactly as many to be numbered by them.
  const isCounted = statistics.distinct !== undefined || possible <= rows / 2 || possible === rows;
  const bounds = hasBounds && { min: inUnits(type, min), max: inUnits(type, max) };
  return { distinct, domain: distinct, isCounted, nullFraction, provenance, ...bounds };
}

/** The values that are left when a share of `rows` rows is kept, whatever they hold. */
export function thinned(values: ValueEstimate, rows: number, share: number): ValueEstimate {
  if (share >= 1) return values;
  const copies = Math.max(1, rows / values.distinct);
  return { ...values, distinct: Math.max(1, values.distinct * (1 - (1 - share) ** copies)) };
}

/** The values of a column to which an outer join adds NULLs. */
export function padded(values: ValueEstimate): ValueEstimate {
  return { ...values, nullFraction: Math.max(values.nullFraction, GUESSED_PADDED_SHARE) };
}

export function valuesOf(expression: Bound, population: Population): ValueEstimate {
  const { rows } = population;
  if (expression.kind === 'reference') return population.column(expression.id) ?? unknownValues(rows);
  if (expression.kind === 'invoke' && expression.name === 'cast') {
    const [child] = expression.args;
    const { min, max, ...values } = valuesOf(child, population);
    return isNumeric(child.type) && isNumeric(expression.type) ? { ...values, min, max } : values;
  }
  const sources = [...referencesOf([expression]).values()].map((column) => valuesOf(column, population));
  const modulus = expression.kind === 'invoke' && expression.name === '%' ? numberIn(expression.args[1]) : undefined;
  const most = expression.type.kind === 'boolean' ? 2 : Math.max(1, Math.abs(modulus ?? Infinity));
  const combinations = (count: 'distinct' | 'domain'): number =>
    sources.reduce((product, source) => product * source[count], 1);
  const distinct = Math.min(combinations('distinct'), most, rows);
  const provenance = sources.length === 1 ? sources[0].provenance : { rows };
  const domain = Math.max(distinct, Math.min(combinations('domain'), most, provenance.rows));
  return { distinct, domain, isCounted: distinct === most || sources.length === 0, nullFraction: 0, provenance };
}

/** A constant that is held as a number, in the units of bounds. */
export function numberIn(expression: Bound): number | undefined {
  if (expression.kind !== 'constant') return undefined;
  const { type, value } = expression;
  const isNumber = typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value));
  return isNumber ? inUnits(type, Number(value)) : undefined;
}

/** The share of the rows that are taken to be groups, where a key's values have not been counted. */
const GUESSED_GROUP_SHARE = 0.25;

/** How many different combinations of these values some rows have. */
export function combinationsOf(keys: readonly ValueEstimate[], rows: number): number {
  const bySource = new Map<Provenance, number>();
  for (const { provenance, distinct, nullFraction } of keys) {
    const count = (bySource.get(provenance) ?? 1) * (distinct + Math.sign(nullFraction));
    bySource.set(provenance, Math.min(count, provenance.rows));
  }
  const possible = [...bySource.values()].reduce((product, count) => product * count, 1);
  const most = keys.every(({ isCounted }) => isCounted) ? rows : rows * GUESSED_GROUP_SHARE;
  return Math.max(1, Math.min(possible, most));
}
