// Runs the JavaScript that the user typed. Its last expression is the result.
import { type Position, parse } from 'acorn';
import * as flintframe from '../../dataframe/index.js';
import { invalidArgument } from '../../lib/errors/general.js';
import type { Failure } from '../messages.js';

const SOURCE_NAME = 'your-code.js';
/** Before the code stand two lines of the Function constructor's and one of ours. */
const LINES_BEFORE = 3;
const RESULT = 'return ';
const SESSION_METHODS = ['sql', 'table', 'range', 'createDataFrame', 'fromColumns', 'fromArrow'] as const;

function placed(error: Error, line: number, column: number): Error & Failure {
  const message = `${error.name}: ${error.message.replace(/ \(\d+:\d+\)$/, '')}\nAt line ${line}, column ${column}`;
  return Object.assign(new Error(message), { position: { line, column } });
}

function lastExpressionOf(code: string): { offset: number; line: number } | undefined {
  try {
    const options = { allowAwaitOutsideFunction: true, allowReturnOutsideFunction: true, locations: true };
    const last = parse(code, { ecmaVersion: 'latest', ...options }).body.at(-1);
    return last?.type === 'ExpressionStatement' ? { offset: last.start, line: last.loc?.start.line ?? 0 } : undefined;
  } catch (error) {
    const { line, column } = (error as { loc: Position }).loc;
    throw placed(error as Error, line, column + 1);
  }
}

function scopeOf(session: flintframe.Session): Record<string, unknown> {
  const methods = SESSION_METHODS.map((name) => [name, session[name].bind(session)] as const);
  return { ...flintframe, ...Object.fromEntries(methods), read: session.read, F: flintframe.functions, spark: session };
}

/** A query fails after the code has run, so its place is guessed: the first string that is the name in the message. */
export function positionIn(code: string, { message }: flintframe.SparkError): Failure['position'] {
  const name = /`([^`]+)`/.exec(message)?.[1];
  const string = [...code.matchAll(/(['"])(.*?)\1/g)].find((match) => match[2] === name);
  const lines = string && code.slice(0, string.index + 1).split('\n');
  return lines && { line: lines.length, column: Array.from(lines[lines.length - 1]).length + 1 };
}

export async function evaluate(code: string, session: flintframe.Session): Promise<flintframe.DataFrame> {
  const last = lastExpressionOf(code);
  const body = last ? code.slice(0, last.offset) + RESULT + code.slice(last.offset) : code;
  const scope = scopeOf(session);
  const source = `'use strict'; return (async () => {\n${body}\n})();\n//# sourceURL=${SOURCE_NAME}`;
  let result: unknown;
  try {
    result = await new Function(...Object.keys(scope), source)(...Object.values(scope));
  } catch (error) {
    const frame = error instanceof Error && new RegExp(`${SOURCE_NAME}:(\\d+):(\\d+)`).exec(error.stack ?? '');
    if (!frame) throw error;
    const line = Number(frame[1]) - LINES_BEFORE;
    throw placed(error, line, Math.max(1, Number(frame[2]) - (line === last?.line ? RESULT.length : 0)));
  }
  if (result instanceof flintframe.DataFrame) return result;
  throw invalidArgument('End the code with a DataFrame, with no show() or collect() after it.');
}
