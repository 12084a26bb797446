// Keeps a computed column of strings as a dictionary, when it can only have few different ones.
import { isVolatile, referencesOf } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import type { Value } from '../values/value.js';
import { type Vector, boxed } from '../vector/vector.js';
import type { Loop } from './steps.js';

/** A dictionary past this size is not worth deriving another from. */
const MOST_ENTRIES = 2 ** 16;

/** Gives what to do with a batch of one of a loop's outputs, given the inputs that it was computed from. */
export function packerOf(
  output: Reference,
  { inputs, steps }: Loop,
): (made: Vector, from: readonly Vector[]) => Vector {
  if (output.type.kind !== 'string') return (made) => made;
  const assigned = new Map(steps.flatMap((step) => (step.kind === 'assign' ? [[step.column.id, step.value]] : [])));
  const positions = sourcesOfStrings(output, assigned)?.map((source) => inputs.findIndex(({ id }) => id === source));
  const encoder = new StringEncoder();
  const isFew = (vector: Vector): boolean => vector.layout === 'dictionary' && vector.dictionary.length <= MOST_ENTRIES;
  return (made, from) =>
    made.layout === 'boxed' && positions?.every((position) => isFew(from[position]))
      ? encoder.encode(made.values)
      : made;
}

/**
 * The input columns that an expression's strings come from, if those being dictionaries makes the strings few: it only
 * chooses among constants and functions of one column each.
 */
function sourcesOfStrings(node: Bound, assigned: ReadonlyMap<number, Bound>): number[] | undefined {
  if (node.kind === 'case' || node.kind === 'coalesce') {
    const { args } = node;
    const choices = args.filter((_, at) => node.kind === 'coalesce' || at % 2 === 1 || at === args.length - 1);
    const sources = choices.map((choice) => sourcesOfStrings(choice, assigned));
    return sources.includes(undefined) ? undefined : [...new Set((sources as number[][]).flat())];
  }
  const ids = [...referencesOf([node]).keys()];
  if (ids.length > 1 || isVolatile(node)) return undefined;
  const value = assigned.get(ids[0]);
  return value ? sourcesOfStrings(value, assigned) : ids;
}

/** Encodes the batches of one column. The strings are long-lived, so a `Map` finds their hashes ready. */
export class StringEncoder {
  private dictionary: string[] = [];
  private codes = new Map<Value, number>();

  encode(texts: readonly Value[]): Vector {
    if (this.dictionary.length > MOST_ENTRIES) [this.dictionary, this.codes] = [[], new Map()];
    const { dictionary, codes } = this;
    const values = new Int32Array(texts.length);
    let nulls: Uint8Array | null = null;
    for (let row = 0; row < texts.length; row++) {
      const text = texts[row];
      if (text === null) (nulls ??= new Uint8Array(texts.length))[row] = 1;
      else values[row] = codes.get(text) ?? this.add(text as string);
    }
    return dictionary.length > 0 ? { layout: 'dictionary', values, nulls, dictionary } : boxed(texts);
  }

  private add(text: string): number {
    this.codes.set(text, this.dictionary.length);
    return this.dictionary.push(text) - 1;
  }
}
