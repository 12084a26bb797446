// After an outer join by names, each side's own key is hidden behind the shared one. Given `side.col(key)`, a Spark 4.0
// server silently takes the shared key. It does find the hidden one under an alias of the side, so we name it that way.
import { unsupported } from '../../../lib/errors/general.js';
import type { Join, JoinType, Relation } from '../../../lib/plan/relation.js';
import { type Draft, planIdOf } from './draft.js';

type Side = 'left' | 'right';

const HIDDEN: Partial<Record<JoinType, readonly Side[]>> = {
  left: ['right'],
  right: ['left'],
  full: ['left', 'right'],
};

/** A relation and those whose columns may reach it, nearest first. The search does not go below `last`. */
function sourcesOf(root: Relation, last: Relation): Set<Relation> {
  const found = new Set([root]);
  for (const node of found) {
    if (node === last) continue;
    if (node.kind === 'join') found.add(node.left).add(node.right);
    else if ('input' in node) found.add(node.input);
  }
  return found;
}

/** The name by which a program may qualify a relation's columns. */
function qualifierOf(node: Relation): string | undefined {
  if (node.kind === 'alias') return node.name;
  if (node.kind === 'named' && !('kind' in node.name)) return node.name.at(-1);
  return 'input' in node ? qualifierOf(node.input) : undefined;
}

function sideOf({ left, right }: Join, frame: Relation): Side | undefined {
  if (left === frame || right === frame) return left === frame ? 'left' : 'right';
  const [inLeft, inRight] = [left, right].map((side) => sourcesOf(side, frame).has(frame));
  return inLeft === inRight ? undefined : inLeft ? 'left' : 'right';
}

/** If the column `name` of `frame` is a hidden key in the relation being written, gives its side an alias to go by. */
export function hiddenKeyQualifier(frame: Relation, name: string, draft: Draft): string | undefined {
  const { writing, settings } = draft;
  const passed = [...(writing ? sourcesOf(writing, frame) : [])].flatMap((join) => {
    const side = join !== frame && join.kind === 'join' && sideOf(join, frame);
    return side ? [{ join, side }] : [];
  });
  const isHidden = passed.some(
    ({ join: { type, using }, side }) =>
      HIDDEN[type]?.includes(side) &&
      typeof using === 'object' &&
      using.some((key) => settings.fold(key) === settings.fold(name)),
  );
  if (!isHidden) return undefined;
  // The first join that the frame enters: an alias further up would cover those of the other sides.
  const { join, side } = passed[passed.length - 1];
  const message = draft.written.get(join)?.join;
  if (!message) throw unsupported("On a Spark server, naming a side's own key through this join");
  const own = qualifierOf(join.left) === qualifierOf(join.right) ? undefined : qualifierOf(join[side]);
  const alias = own ?? `side_${planIdOf(join[side])}`;
  message[side] = { subqueryAlias: { input: draft.written.get(join[side]), alias } };
  return alias;
}
