// Dictionaries in shared memory. Each thread makes the strings of one only once, and so sees one dictionary in all the
// pages that use it.
import { type Weak, weakly } from '../../platform/weak.js';
import { isEncodableDictionary } from '../../vector/dictionary.js';
import { entriesOf } from '../../vector/text.js';
import { type DictionaryVector, valuesOf } from '../../vector/vector.js';
import { sharedCells } from './shared-memory.js';

type Dictionary = readonly string[];

export interface StoredDictionary {
  readonly id: string;
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** Dictionaries are never spilled, so larger ones are spelt out in each page. */
const MOST_BYTES = 2 ** 16;
const FEWEST_SWEPT = 1024;

const THREAD = Math.random().toString(36);
const stored = new WeakMap<Dictionary, StoredDictionary>();
const lasting = new WeakSet<Dictionary>();
const decoded = new Map<string, Weak<Dictionary>>();
let count = 0;
let sweptAt = FEWEST_SWEPT;

function remember(dictionary: Dictionary, form: StoredDictionary): void {
  stored.set(dictionary, form);
  decoded.set(form.id, weakly(dictionary));
  if (decoded.size < sweptAt) return;
  for (const [id, reference] of decoded) if (!reference.deref()) decoded.delete(id);
  sweptAt = Math.max(FEWEST_SWEPT, decoded.size * 2);
}

/** Notes the dictionary of a table in memory, which is worth storing at any size. */
export function noteLasting({ dictionary }: DictionaryVector): void {
  lasting.add(dictionary);
}

export function storeDictionary(vector: DictionaryVector): StoredDictionary | undefined {
  const { dictionary } = vector;
  const known = stored.get(dictionary);
  if (known && known.offsets.length > dictionary.length) return known;
  const isLasting = lasting.has(dictionary);
  if (!isLasting && dictionary.length > MOST_BYTES / 8) return undefined;
  const entries = entriesOf(vector);
  if ((!isLasting && entries.bytes.length > MOST_BYTES) || !isEncodableDictionary(dictionary)) return undefined;
  const offsets = sharedCells(dictionary.length + 1);
  const bytes = new Uint8Array(new SharedArrayBuffer(entries.bytes.length));
  offsets.set(entries.ends, 1);
  bytes.set(entries.bytes);
  const form = { id: `${THREAD} ${++count}`, offsets, bytes };
  remember(dictionary, form);
  return form;
}

export function loadDictionary(form: StoredDictionary): Dictionary {
  const known = decoded.get(form.id)?.deref();
  if (known) return known;
  const { offsets, bytes } = form;
  const spans = { values: offsets.subarray(0, -1), ends: offsets.subarray(1) };
  const dictionary = valuesOf({ layout: 'utf8', ...spans, nulls: null, bytes }) as Dictionary;
  remember(dictionary, form);
  return dictionary;
}
