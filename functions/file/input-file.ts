import { SparkError } from '../../lib/errors/spark-error.js';
import { severalFileSources } from '../../lib/errors/files.js';
import { type Expression, analyzed, callOf, literalOf } from '../../lib/plan/expression.js';
import { Column } from '../column.js';
import { BIGINT, type RewrittenCall, STRING, rewrite } from '../define/index.js';
import { col } from '../helpers/columns.js';

/** A field of the hidden column `_metadata`, or `otherwise` where the rows come from no file. */
function metadata(field: string, otherwise: Expression, call: RewrittenCall): Expression {
  try {
    return callOf('coalesce', analyzed(call.analyze(col(`_metadata.${field}`).expression)), otherwise);
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    if (error.condition === 'AMBIGUOUS_REFERENCE') throw severalFileSources(call.name);
    if (error.condition.startsWith('UNRESOLVED_COLUMN')) return otherwise;
    throw error;
  }
}

function blockFunction(field: string) {
  return rewrite({
    args: [],
    returns: BIGINT,
    nullable: false,
    into: (_, call) => new Column(metadata(field, literalOf(BIGINT, -1), call)),
  });
}

/**
 * The URI of the file that the row was read from, or the empty string if there is none.
 * @example range(1).select(F.input_file_name().eq('')) // true
 * @example sql`SELECT input_file_name() = ''` // true
 */
export const input_file_name = rewrite({
  args: [],
  returns: STRING,
  nullable: false,
  into(_, call) {
    const [none, short, long] = ['', '^file:/', 'file:///'].map((text) => literalOf(STRING, text));
    return new Column(callOf('regexp_replace', metadata('file_path', none, call), short, long));
  },
});

/**
 * Where the part of the file that holds the row starts, or -1 with no file. A file is one part, so this is 0.
 * @example range(1).select(F.input_file_block_start()) // -1
 * @example sql`SELECT input_file_block_start()` // -1
 */
export const input_file_block_start = blockFunction('file_block_start');

/**
 * The bytes in the part of the file that holds the row, or -1 with no file. A file is one part.
 * @example range(1).select(F.input_file_block_length()) // -1
 * @example sql`SELECT input_file_block_length()` // -1
 */
export const input_file_block_length = blockFunction('file_block_length');
