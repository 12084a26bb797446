import { limitExceeded } from './errors/general.js';
import { claimMemory } from './heap.js';
import type { Settings } from './settings.js';
import type { DataType } from './types/data-type.js';
import { innerTypes } from './types/predicates.js';
import type { Exact, Value } from './values/value.js';
import { bytesOf } from './vector/footprint.js';

const VALUE_SIZE = 'flintframe.limit.valueSize';
/** A whole batch of values this short is small beside any heap. */
const SHORT = 256;
const FEW = 8;

/** Refuses to make one value of more characters, bytes or elements than the session allows. */
export function checkValueSize(count: Exact, settings: Settings, what: string): void {
  const limit = settings.count(VALUE_SIZE);
  if (count > limit) throw limitExceeded(`The size of ${what} (${count})`, limit, VALUE_SIZE);
}

export type Sized = string | Uint8Array | readonly Value[];

/** A function's results go through `checkResult` if they are longer than `above`. */
export interface ResultGuard {
  readonly above: number;
  readonly limit: number;
  readonly what: string;
}

/** Stops values from growing call by call, or row by row. Elements that are shared count each time, as in a copy. */
export function resultGuard(type: DataType, name: string, settings: Settings): ResultGuard | undefined {
  if (type.kind !== 'string' && type.kind !== 'binary' && type.kind !== 'array') return undefined;
  const limit = settings.count(VALUE_SIZE);
  const above = Math.min(limit, type.kind === 'array' ? harmlessCountOf(type.elementType) : SHORT);
  return { above, limit, what: `the result of ${name}` };
}

export function checkResult({ limit, what }: ResultGuard, result: Sized): void {
  if (result.length > limit) throw limitExceeded(`The size of ${what} (${result.length})`, limit, VALUE_SIZE);
  claimMemory(bytesOf(result), what);
}

function harmlessCountOf(element: DataType): number {
  if (element.kind === 'array' || element.kind === 'map') return 1;
  return element.kind === 'string' || element.kind === 'binary' || innerTypes(element).length > 0 ? FEW : SHORT;
}

/** Text of up to this length needs no check before a function works on it. */
export const LONG_TEXT = 2 ** 16;
/** What a result takes while it is built character by character. */
const WORKING_BYTES_PER_CHARACTER = 40;

/** For the text or bytes that a function is about to take apart, if they are longer than `LONG_TEXT`. */
export function claimWorkingMemory({ length }: Sized): void {
  claimMemory(length * WORKING_BYTES_PER_CHARACTER, 'the work of a function on a long value');
}
