// SQL text and its parameters as a message. The text stays as it is, but for the markers that stand for DataFrames.
import { nullOnError } from '../../../lib/errors/spark-error.js';
import type { Relation } from '../../../lib/plan/relation.js';
import { tokenize } from '../../../lib/sql/lexer.js';
import type { SqlArgument, SqlParameters } from '../../../lib/sql/parse.js';
import type { Sent } from '../wire/codec.js';
import { type Draft, planIdOf } from './draft.js';
import { ExpressionWriter } from './expressions.js';
import { relationMessage } from './relations.js';

const QUERY_STARTS = new Set(['SELECT', 'WITH', 'VALUES', 'TABLE', 'FROM', '(']);
const CHANGES = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE']);

/** How the names of the views begin that stand for DataFrames in SQL. They last, as other views may refer to them. */
export const PARAMETER_VIEW = `flintframe_${crypto.randomUUID().slice(0, 8)}_`;

const viewNameOf = (relation: Relation): string => PARAMETER_VIEW + planIdOf(relation);

/** Whether the statement surely changes nothing, so that it can wait for an action. */
export function isQuery(text: string): boolean {
  const tokens = nullOnError(tokenize)(text, false);
  return tokens !== null && QUERY_STARTS.has(tokens[0].key) && !tokens.some(({ key }) => CHANGES.has(key));
}

function withViewNames(text: string, given: ReadonlyMap<string | number, SqlArgument>): string {
  const tokens = tokenize(text, false);
  let [result, copied, position] = ['', 0, 0];
  tokens.forEach(({ key, start, end }, index) => {
    const name = key === ':' ? tokens[index + 1] : undefined;
    const argument = key === '?' ? given.get(position++) : name && given.get(name.text);
    if (!argument || !('relation' in argument)) return;
    result += `${text.slice(copied, start)} ${viewNameOf(argument.relation)} `;
    copied = name?.end ?? end;
  });
  return result + text.slice(copied);
}

export function statementMessage(text: string, parameters: SqlParameters, draft: Draft): Sent<'Relation'> {
  const given = new Map<string | number, SqlArgument>(parameters.entries());
  const write = new ExpressionWriter(draft);
  const frames = new Set<Relation>();
  const namedArguments: Sent<'ExpressionEntry'>[] = [];
  const posArguments: Sent<'Expression'>[] = [];
  for (const [key, argument] of given) {
    if ('relation' in argument) frames.add(argument.relation);
    else if (typeof key === 'string') namedArguments.push({ key, value: write.one(argument.expression) });
    else posArguments.push(write.one(argument.expression));
  }
  for (const frame of frames) {
    const view = { input: relationMessage(frame, draft), name: viewNameOf(frame), replace: true };
    draft.gap(() => draft.server.once(frame, () => draft.server.createView(view).then(() => ({}))));
  }
  return { sql: { query: frames.size > 0 ? withViewNames(text, given) : text, namedArguments, posArguments } };
}
