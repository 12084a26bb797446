import { createSentenceSplitter } from '../../lib/values/text/sentences.js';
import { editDistance, soundexCode } from '../../lib/values/text/similarity.js';
import { ArrayType, INT, STRING, exactly, optional, orNull, scalar, withDefault } from '../define/index.js';
import { TEXT } from './parameters.js';

/**
 * The number of single-character edits that turn `left` into `right`, or -1 if that is above `threshold`.
 * @example sql`SELECT levenshtein('flint', 'print')` // 2
 */
export const levenshtein = scalar({ args: [TEXT, TEXT, optional(INT)], returns: INT, kernel: editDistance });

/**
 * The four-character code of how an English `name` sounds. Text that starts with no letter of A to Z stays as it is.
 * @example sql`SELECT soundex('Lovelace')` // L142
 */
export const soundex = scalar({ args: [exactly(STRING)], returns: STRING, kernel: soundexCode });

const LOCALE_PART = orNull(withDefault(STRING, ''));

/**
 * The sentences of `text`, each as an array of its words. The same rules serve every `language` and `country`.
 * @example sql`SELECT sentences('It rained. We left at 9.30!')` // [[It, rained], [We, left, at, 9.30]]
 */
export const sentences = scalar({
  args: [TEXT, LOCALE_PART, LOCALE_PART],
  returns: new ArrayType(new ArrayType(TEXT, false), false),
  nullable: true,
  prepare: createSentenceSplitter,
});
