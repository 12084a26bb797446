// Changed copies of a variant. Only the containers along the path are copied.
import { duplicateVariantKey, variantPathMismatch } from '../../errors/variant.js';
import type { VariantPath } from './path.js';
import { VARIANT_NULL, Variant, arrayVariant, isVariantNull, memberOf } from './variant.js';

type Step = VariantPath[number];

const EMPTY_ARRAY = arrayVariant([]);
const EMPTY_OBJECT = new Variant({ kind: 'object', keys: [], values: [] });

const takes = ({ content }: Variant, step: Step): boolean =>
  content.kind === (typeof step === 'number' ? 'array' : 'object');

/** As `toSpliced`, at a key or an index. An array that is too short is first filled up with nulls. */
function spliced(holder: Variant, step: Step, removed: 0 | 1, ...added: Variant[]): Variant {
  const { content } = holder;
  if (content.kind === 'scalar') return holder;
  const { values } = content;
  if (content.kind === 'array') {
    const gap = new Array<Variant>(Math.max(0, (step as number) - values.length)).fill(VARIANT_NULL);
    return arrayVariant(values.concat(gap).toSpliced(step as number, removed, ...added));
  }
  const at = content.keys.findLastIndex((key) => key < step) + 1;
  const count = content.keys[at] === step ? removed : 0;
  const keys = content.keys.toSpliced(at, count, ...added.map(() => step as string));
  return new Variant({ kind: 'object', keys, values: values.toSpliced(at, count, ...added) });
}

/**
 * Changes what the first `depth` steps of a path lead to.
 * @param creates Whether what is missing on the way is made. If not, nothing changes.
 */
function changedAt(
  root: Variant,
  path: VariantPath,
  depth: number,
  creates: boolean,
  change: (found: Variant) => Variant,
): Variant {
  const chain = [root];
  for (const [index, step] of path.entries()) {
    if (!takes(chain[index], step))
      throw variantPathMismatch(path.slice(0, index), typeof step === 'number' ? 'array' : 'object');
    const member = memberOf(chain[index], step);
    if (!member && !creates) return root;
    chain.push(member ?? (typeof path[index + 1] === 'number' ? EMPTY_ARRAY : EMPTY_OBJECT));
  }
  return path
    .slice(0, depth)
    .reduceRight((inner, step, index) => spliced(chain[index], step, 1, inner), change(chain[depth]));
}

export function withSet(root: Variant, path: VariantPath, value: Variant, creates: boolean): Variant {
  return changedAt(root, path, path.length, creates, () => value);
}

export function withInserted(root: Variant, path: VariantPath, value: Variant): Variant {
  const last = path[path.length - 1];
  return changedAt(root, path, path.length - 1, true, (holder) => {
    if (typeof last === 'string' && memberOf(holder, last)) throw duplicateVariantKey(last);
    return spliced(holder, last, 0, value);
  });
}

export function withAppended(root: Variant, path: VariantPath, value: Variant): Variant {
  return changedAt(root, path, path.length, false, ({ content }) => {
    if (content.kind !== 'array') throw variantPathMismatch(path, 'array');
    return arrayVariant([...content.values, value]);
  });
}

/** A path that leads nowhere changes nothing. */
export function without(root: Variant, path: VariantPath): Variant {
  if (!path.reduce<Variant | undefined>((holder, step) => holder && memberOf(holder, step), root)) return root;
  return changedAt(root, path, path.length - 1, false, (holder) => spliced(holder, path[path.length - 1], 1));
}

export function withoutNulls(variant: Variant, inArrays: boolean): Variant {
  const { content } = variant;
  if (content.kind === 'scalar') return variant;
  const isKept = (_: unknown, index: number): boolean =>
    !isVariantNull(content.values[index]) || (content.kind === 'array' && !inArrays);
  const values = content.values.filter(isKept).map((value) => withoutNulls(value, inArrays));
  return content.kind === 'array'
    ? arrayVariant(values)
    : new Variant({ kind: 'object', keys: content.keys.filter(isKept), values });
}
