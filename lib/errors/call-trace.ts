// A query fails long after the calls that built it have returned, so each call's stack is kept for its error.
import { SparkError } from './spark-error.js';

/** An error that is never thrown. JS engines format its stack only when that is read. */
export type CallTrace = Error;

const FRAME = /:\d+:\d+\)?$/;

/** A trace takes 10 to 25 µs, which would slow a loop of tiny queries by a quarter. This holds the cost to about 1%. */
const TRACES_PER_PERIOD = 2000;
const PERIOD_MILLISECONDS = 4000;

let tracesLeft = 0;
let periodEnd = 0;

/** Null for a call that came when no traces were left. */
const builders = new WeakMap<object, CallTrace | null>();
const blamed = new WeakMap<object, CallTrace | null>();

/** While a query is analyzed: the call that built the innermost node, or null if none is known. */
let current: CallTrace | null | undefined;

export function traceCall(): CallTrace | null {
  if (tracesLeft === 0) {
    if (Date.now() < periodEnd) return null;
    [tracesLeft, periodEnd] = [TRACES_PER_PERIOD, Date.now() + PERIOD_MILLISECONDS];
  }
  tracesLeft--;
  return new Error();
}

/** Notes the call that builds an expression or a relation. Those that the analyzer builds are no call of the user's. */
export function noteBuilder(node: object): void {
  if (current === undefined && !builders.has(node)) builders.set(node, traceCall());
}

/** For a node that stands for another, as parsed SQL does for its text. */
export function inheritBuilder(node: object, original: object): void {
  const builder = builders.get(original);
  if (builder !== undefined) builders.set(node, builder);
}

/** Starts the analysis of a node. The result is for `leaveNode`. */
export function enterNode(node: object): typeof current {
  const outer = current;
  const own = builders.get(node);
  current = own === undefined ? (outer ?? null) : own;
  return outer;
}

export function leaveNode(outer: typeof current): void {
  current = outer;
}

export const currentBuilder = (): CallTrace | null => current ?? null;

export const blamedFor = (error: Error): CallTrace | null => blamed.get(error) ?? null;

/** Records the call that built what failed. The innermost wins. */
export function blame<Thrown>(error: Thrown, builder: CallTrace | null): Thrown {
  if (error instanceof Error && !blamed.has(error)) blamed.set(error, builder);
  return error;
}

/** The frames from the method that the user called. In a bundle, where ours look like theirs, that is all of them. */
function callersOf({ stack = '' }: CallTrace): string[] {
  const [own = '', ...frames] = stack.split('\n').filter((line) => FRAME.test(line));
  const folderOf = (frame: string): string | undefined => /(?:[(@]|at (?:async )?(?!.*\())(.*[/\\])/.exec(frame)?.[1];
  const first = frames.findIndex((frame) => folderOf(frame) !== folderOf(own));
  const isBundled = first < 0 || /[( ]node:/.test(frames[first]);
  return frames.slice(isBundled ? 0 : Math.max(first - 1, 0)).filter((frame) => !frame.includes('node:internal/'));
}

/**
 * Gives an error the stacks of the user's calls in place of the engine's, which only a fault of ours needs.
 * @param action With none, the present stack serves, which has the callers that await.
 */
export function withUserStack<Thrown>(error: Thrown, action: CallTrace | null): Thrown {
  if (!(error instanceof SparkError) || error.condition === 'INTERNAL_ERROR') return error;
  // Whatever ran short of traces this time has them when it is tried again.
  tracesLeft = TRACES_PER_PERIOD;
  const builder = blamedFor(error);
  const built = builder ? [...callersOf(builder), '  The action:'] : [];
  error.stack = [`${error.name}: ${error.message}`, ...built, ...callersOf(action ?? new Error())].join('\n');
  return error;
}

/** Runs work, such as parsing, that may fail so deep that the user's frames would be cut off. */
export function failingHere<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw withUserStack(error, null);
  }
}
