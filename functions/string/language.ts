import { createSentenceSplitter } from '../../lib/values/text/sentences.js';
import { editDistance, jaroWinkler, soundexCode } from '../../lib/values/text/similarity.js';
import { ArrayType, DOUBLE, INT, STRING, exactly, optional, orNull, scalar, withDefault } from '../define/index.js';
import { TEXT } from './parameters.js';

/**
 * The number of single-character edits that turn one text into another.
 * @param left The text to start from.
 * @param right The text to reach.
 * @param [threshold] The most edits of interest. Above it the result is -1.
 * @example fromColumns({ word: ['print', 'flint'] }).select(F.levenshtein('word', lit('flint'))) // 2; 0
 * @example sql`SELECT levenshtein('flint', 'print')` // 2
 */
export const levenshtein = scalar({ args: [TEXT, TEXT, optional(INT)], returns: INT, kernel: editDistance });

/**
 * The four-character code of how an English `name` sounds. Text that starts with no letter of A to Z stays as it is.
 * @param name The name.
 * @example fromColumns({ name: ['Smith', 'Smyth'] }).select(F.soundex('name')) // S530; S530
 * @example sql`SELECT soundex('Lovelace')` // L142
 */
export const soundex = scalar({ args: [exactly(STRING)], returns: STRING, kernel: soundexCode });

const LOCALE_PART = orNull(withDefault(STRING, ''));

/**
 * The sentences of a text, each as an array of its words. The same rules serve every language.
 * @param text The text.
 * @param [language] A language's code, such as `en`.
 * @param [country] A country's code, such as `US`.
 * @nulls A NULL language or country counts as none given.
 * @see split
 * @example fromColumns({ note: ['Hello there. All well?'] })
 *   .select(F.sentences('note')) // [[Hello, there], [All, well]]
 * @example sql`SELECT sentences('It rained. We left at 9.30!')` // [[It, rained], [We, left, at, 9.30]]
 */
export const sentences = scalar({
  args: [TEXT, LOCALE_PART, LOCALE_PART],
  returns: new ArrayType(new ArrayType(TEXT, false), false),
  nullable: true,
  prepare: createSentenceSplitter,
});

/**
 * How alike two texts are, from 0 to 1, by Jaro and Winkler's measure, which favours a common beginning. Since Spark 4.3.
 * @param left One text.
 * @param right The other. Letter case counts, whatever the collation.
 * @example fromColumns({ name: ['marhta', 'tea'] }).select(F.jaro_winkler_similarity('name', lit('martha'))) // 0.9611111111111111; 0.5
 * @example sql`SELECT jaro_winkler_similarity('flint', 'flirt')` // 0.9066666666666667
 */
export const jaro_winkler_similarity = scalar({
  since: '4.3',
  args: [STRING, STRING],
  returns: DOUBLE,
  kernel: jaroWinkler,
});
