// What is worth finding out about a dictionary only once, however many batches and tasks meet it.
import { isValidText } from '../values/text/utf8.js';
import { heapBytesOf } from './footprint.js';
import { isEncodable } from './text.js';

type Dictionary = readonly string[];

/** Remembers a fact for each dictionary, until that grows. */
function perDictionary<Fact>(find: (dictionary: Dictionary) => Fact): (dictionary: Dictionary) => Fact {
  const known = new WeakMap<Dictionary, { readonly length: number; readonly fact: Fact }>();
  return (dictionary) => {
    let entry = known.get(dictionary);
    if (entry?.length !== dictionary.length) {
      entry = { length: dictionary.length, fact: find(dictionary) };
      known.set(dictionary, entry);
    }
    return entry.fact;
  };
}

export const dictionaryBytes = perDictionary((dictionary) => heapBytesOf(dictionary));
export const isEncodableDictionary = perDictionary(isEncodable);

/** Whether rows are equal exactly when their codes are. A file may repeat an entry. */
export const hasDistinctEntries = perDictionary(
  (dictionary) =>
    dictionary.length < 2 ** 24 && dictionary.every(isValidText) && new Set(dictionary).size === dictionary.length,
);
