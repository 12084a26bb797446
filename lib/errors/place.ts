import { type CallTrace, blame, currentBuilder } from './call-trace.js';
import { SparkError } from './spark-error.js';
import { excerpt } from './text.js';

/** A place in SQL text. */
interface SqlPlace {
  readonly sql: string;
  readonly offset: number;
}

const BUILDER = Symbol('builder');

/** A place, or an expression's text, with the call that built it. A copy for another thread leaves the symbol out. */
interface BuiltPlace {
  readonly place: SqlPlace | string;
  readonly [BUILDER]?: CallTrace | null;
}

const built = (place: SqlPlace | string): BuiltPlace => ({ place, [BUILDER]: currentBuilder() });

export type Origin = SqlPlace | BuiltPlace;

/**
 * The origin of an expression that has just been analyzed.
 * @param written Where it stands in SQL text, if it does.
 */
export function originOf(written: Origin | undefined, { origin, text }: { origin?: Origin; text: string }): Origin {
  if (written) return 'place' in written ? written : built(written);
  const isRenamed = origin && 'place' in origin && typeof origin.place === 'string' && origin.place !== text;
  return origin && !isRenamed ? origin : built(text);
}

const CONTEXT_WIDTH = 60;
/** The query of a URL, its user and password, and the value of a setting of S3. */
const SECRETS =
  /(?<=https?:\/\/[^`'"?\n]{1,2000}\?)[^`'"\s]+|(?<=:\/\/)[^`'"\s/]+(?=@)|(?<=fs\.s3a\.[\w.-]{1,200}`? ?=).+/gi;
const placed = new WeakSet<SparkError>();

/** Adds to a SparkError's message the place where it arose. The innermost place wins. Other errors pass unchanged. */
export function locate<Thrown>(error: Thrown, place: Origin | string): Thrown {
  if (typeof place === 'object' && 'place' in place) return locate(blame(error, place[BUILDER] ?? null), place.place);
  if (!(error instanceof SparkError) || placed.has(error)) return error;
  placed.add(error);
  const before = error.message;
  error.message += `\n${typeof place === 'string' ? `In ${excerpt(place)}` : pointAt(error, place)}`;
  error.stack = error.stack?.replace(before, () => error.message);
  return error;
}

function pointAt(error: SparkError, { sql, offset }: SqlPlace): string {
  const lines = sql.slice(0, offset).split('\n');
  const lead = lines[lines.length - 1];
  const position = { line: lines.length, column: Array.from(lead).length + 1 };
  Object.assign(error, { position });
  const shown = (text: string): string => excerpt(text.replaceAll('\t', ' '));
  const masked = sql.replace(SECRETS, (secret) => '*'.repeat(secret.length));
  const left = shown(masked.slice(offset - lead.length, offset).slice(-CONTEXT_WIDTH));
  const right = shown(masked.slice(offset, offset + CONTEXT_WIDTH).split(/\r?\n/)[0]);
  const caret = `${' '.repeat(Array.from(left).length)}^`;
  return `At line ${position.line}, column ${position.column}:\n${left}${right}\n${caret}`;
}
