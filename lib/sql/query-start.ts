import type { Cursor } from './cursor.js';

const STARTS = ['SELECT', 'WITH', 'FROM', 'VALUES', 'TABLE'];
const CONTINUATIONS = [
  ')',
  'UNION',
  'INTERSECT',
  'EXCEPT',
  'MINUS',
  'ORDER',
  'SORT',
  'LIMIT',
  'OFFSET',
  '|>',
  'CLUSTER',
  'DISTRIBUTE',
];
const AFTER_A_COLUMN = [')', ',', '.', '[', '=', '+', '/', '<', '>'];

/** Whether a query starts `ahead`, and not an expression or a join that begins with a query in parentheses. */
export function seesQuery(cursor: Cursor, ahead = 0): boolean {
  let at = ahead;
  for (; cursor.peek(at).key === '('; at++)
    if (!cursor.seesAny(CONTINUATIONS, cursor.pastParentheses(at))) return false;
  return cursor.seesAny(STARTS, at) && !(cursor.peek(at).key !== 'SELECT' && cursor.seesAny(AFTER_A_COLUMN, at + 1));
}
