// The most frequent values, from a sketch of bounded size.
import { invalidTopKArgument } from '../../lib/errors/aggregates.js';
import { typeMismatch } from '../../lib/errors/arguments.js';
import { excerpt, quoteName } from '../../lib/errors/text.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { lazyLibrary } from '../../lib/platform/lazy-library.js';
import { sqlName } from '../../lib/types/type-text.js';
import type { ItemCodec } from '../../lib/values/sketch/top-k-items.js';
import type { TopKSketch } from '../../lib/values/sketch/top-k.js';
import {
  ANY,
  ArrayType,
  BIGINT,
  BINARY,
  type Call,
  type DataType,
  type Fixed,
  INT,
  STRING,
  STRUCT,
  StructType,
  type Value,
  aggregateFunction,
  computed,
  field,
  folding,
  orNull,
  scalar,
  withDefault,
} from '../define/index.js';

const topK = lazyLibrary('./flintframe-top-k.js', () => import('../../lib/values/sketch/top-k-library.js'));

const [USUAL_K, USUAL_TRACKED, MOST_TRACKED] = [5, 10_000, 1_000_000];
/** For `approx_top_k_combine`: as many as its sketches track. */
const AS_GIVEN = -1;

type State = readonly [sketch: Uint8Array | null, tracked: number | null, typeHolder: Value, ddl: string | null];
type TopItems = Fixed<{ item: unknown; count: number }[]>;
type StateRule = Fixed<{ sketch: Uint8Array; maxItemsTracked: number; itemDataType: null; itemDataTypeDDL: string }>;

const misfit = (problem: string): Error => typeMismatch('TYPE_CHECK_FAILURE_WITH_HINT', problem);

const topType = (item: DataType): DataType =>
  new ArrayType(new StructType([field('item', item), field('count', BIGINT, false)]), false);

const stateType = (item: DataType): DataType =>
  new StructType([
    field('sketch', BINARY, false),
    field('maxItemsTracked', INT, false),
    field('itemDataType', item),
    field('itemDataTypeDDL', STRING, false),
  ]);

const ddlOf = (item: DataType): string =>
  item.kind === 'string' ? 'item string not null' : `item ${sqlName(item)} NOT NULL`;

function itemTypeOf({ name, types: [type] }: Call): DataType {
  const inner = (type as StructType).fields.map(({ dataType }) => dataType);
  if (inner.length === 4 && [inner[0].kind, inner[1].kind, inner[3].kind].join() === 'binary,int,string')
    return inner[2];
  throw misfit(`${quoteName(name)} takes what \`approx_top_k_accumulate\` gives.`);
}

function codecOf({ name }: Call, item: DataType): ItemCodec {
  const codec = topK().itemCodec(item);
  if (!codec) throw misfit(`${quoteName(name)} cannot count values of ${excerpt(sqlName(item))}.`);
  return codec;
}

function positiveAt(call: Call, index: number, parameter: string): number {
  const value = call.constant(index) as number | null | undefined;
  if (value === undefined) throw misfit(`${quoteName(parameter)} must be a constant.`);
  if (value === null) throw invalidTopKArgument('NULL_ARG', `${quoteName(parameter)} cannot be NULL.`);
  if (value < 1)
    throw invalidTopKArgument('NON_POSITIVE_ARG', `${quoteName(parameter)} must be positive, not ${value}.`);
  return value;
}

function checkedTracked(tracked: number, k = 1): number {
  if (tracked > MOST_TRACKED)
    throw invalidTopKArgument(
      'MAX_ITEMS_TRACKED_EXCEEDS_LIMIT',
      `A sketch can track ${MOST_TRACKED} items, not ${tracked}.`,
    );
  if (tracked < k)
    throw invalidTopKArgument(
      'MAX_ITEMS_TRACKED_LESS_THAN_K',
      `A sketch that tracks ${tracked} items cannot give ${k}.`,
    );
  return tracked;
}

const trackedAt = (call: Call, index: number, k?: number): number =>
  checkedTracked(positiveAt(call, index, 'maxItemsTracked'), k);

function counting(codec: ItemCodec, tracked: number, finish: (sketch: TopKSketch) => Value): () => Accumulator {
  return folding<TopKSketch>({
    start: () => topK().TopKSketch.tracking(codec, tracked),
    add: (sketch, item: Value) => sketch.add(item),
    merge: (sketch, later) => sketch.merge(later),
    finish: (sketch) => finish(sketch.shuffled()),
    sizeOf: (sketch) => sketch.size,
  });
}

function sketchOf([bytes, , , ddl]: State, item: DataType, codec: ItemCodec): TopKSketch {
  if (ddl !== ddlOf(item))
    throw invalidTopKArgument(
      'SKETCH_TYPE_NOT_MATCH',
      `A sketch of ${excerpt(ddl ?? 'NULL')} stands among those of ${sqlName(item)}.`,
    );
  return topK().sketchOfBytes(bytes ?? new Uint8Array(0), codec);
}

/**
 * The most frequent values of the group with their counts, the most frequent first. Both are exact while there are no
 * more distinct values than are tracked. Past that, counts may be too high, and rare values are left out. Since Spark 4.1.
 * @param value A number, a boolean, a date, a timestamp or text.
 * @param [k] How many to give: by default 5.
 * @param [maxItemsTracked] How many to keep count of: by default 10,000, and at most 1,000,000.
 * @returns An array of structs of `item` and `count`.
 * @nulls NULL is counted like any value.
 * @see mode
 * @example fromColumns({ drink: ['tea', 'milk', 'tea'] }).agg(F.approx_top_k('drink', 2)) // [{tea, 2}, {milk, 1}]
 * @example sql`SELECT approx_top_k(v, 1) FROM VALUES (7), (8), (8) AS t(v)` // [{8, 2}]
 */
export const approx_top_k = aggregateFunction({
  since: '4.1',
  args: [orNull(ANY), withDefault(INT, USUAL_K), withDefault(INT, USUAL_TRACKED)],
  returns: computed<TopItems>(({ types }) => topType(types[0])),
  nullable: false,
  prepare(call) {
    const [codec, k] = [codecOf(call, call.types[0]), positiveAt(call, 1, 'k')];
    return counting(codec, trackedAt(call, 2, k), (sketch) => sketch.top(k));
  },
});

/**
 * The sketch behind {@link approx_top_k}, to store, to combine and to ask later. Spark reads and writes the same bytes.
 * Since Spark 4.1.
 * @param value A number, a boolean, a date, a timestamp or text.
 * @param [maxItemsTracked] How many to keep count of: by default 10,000, and at most 1,000,000.
 * @returns A struct of the sketch's bytes, its size and the type of its items.
 * @nulls NULL is counted like any value.
 * @example fromColumns({ drink: ['tea', 'milk', 'tea'] })
 *   .agg(F.approx_top_k_estimate(F.approx_top_k_accumulate('drink'))) // [{tea, 2}, {milk, 1}]
 * @example sql`SELECT approx_top_k_accumulate(id, 50).maxItemsTracked FROM range(3)` // 50
 */
export const approx_top_k_accumulate = aggregateFunction({
  since: '4.1',
  args: [orNull(ANY), withDefault(INT, USUAL_TRACKED)],
  returns: computed<StateRule>(({ types }) => stateType(types[0])),
  nullable: false,
  prepare(call) {
    const [codec, tracked] = [codecOf(call, call.types[0]), trackedAt(call, 1)];
    return counting(codec, tracked, (sketch) => [
      topK().sketchBytes(sketch, codec),
      tracked,
      null,
      ddlOf(call.types[0]),
    ]);
  },
});

interface Combined {
  readonly sketch: TopKSketch;
  readonly tracked: number;
}

/**
 * One sketch of all the values that the group's sketches have seen. Since Spark 4.1.
 * @param state What {@link approx_top_k_accumulate} or this function gave.
 * @param [maxItemsTracked] How many values to keep count of. Without it, the sketches must agree on that.
 * @returns The type of `state`.
 * @example fromColumns({ day: [1, 2, 2], drink: ['tea', 'milk', 'tea'] })
 *   .groupBy('day')
 *   .agg(F.approx_top_k_accumulate('drink').alias('state'))
 *   .agg(F.approx_top_k_estimate(F.approx_top_k_combine('state'))) // [{tea, 2}, {milk, 1}]
 * @example sql`SELECT approx_top_k_combine(s, 20).maxItemsTracked FROM (SELECT approx_top_k_accumulate(1) AS s)` // 20
 */
export const approx_top_k_combine = aggregateFunction({
  since: '4.1',
  args: [STRUCT, withDefault(INT, AS_GIVEN)],
  returns: computed<StateRule>((call) => stateType(itemTypeOf(call))),
  nullable: false,
  prepare(call) {
    const item = itemTypeOf(call);
    const codec = codecOf(call, item);
    const wanted = call.constant(1) === AS_GIVEN ? undefined : trackedAt(call, 1);
    const empty = (tracked: number): Combined => ({ sketch: topK().TopKSketch.tracking(codec, tracked), tracked });
    const join = (state: Combined | undefined, { sketch, tracked }: Combined): Combined => {
      const whole = state ?? empty(wanted ?? checkedTracked(tracked));
      if (wanted === undefined && tracked !== whole.tracked) {
        throw invalidTopKArgument(
          'SKETCH_SIZE_NOT_MATCH',
          `The sketches track ${whole.tracked} and ${tracked} items. Give the size of the combined one.`,
        );
      }
      whole.sketch.merge(sketch);
      return whole;
    };
    return folding<Combined | undefined>({
      start: () => undefined,
      add: (state, given: State) => join(state, { sketch: sketchOf(given, item, codec), tracked: given[1] ?? 0 }),
      merge: (state, later) => (later ? join(state, later) : state),
      finish: ({ sketch, tracked } = empty(wanted ?? USUAL_TRACKED)) => [
        topK().sketchBytes(sketch.shuffled(), codec),
        tracked,
        null,
        ddlOf(item),
      ],
      sizeOf: (state) => state?.sketch.size ?? 0,
    });
  },
});

/**
 * What {@link approx_top_k} would give for the values that a sketch has seen. Since Spark 4.1.
 * @param state What {@link approx_top_k_accumulate} or {@link approx_top_k_combine} gave.
 * @param [k] How many to give: by default 5.
 * @returns An array of structs of `item` and `count`.
 * @example fromColumns({ drink: ['tea', 'milk', 'tea'] })
 *   .agg(F.approx_top_k_estimate(F.approx_top_k_accumulate('drink'), 1)) // [{tea, 2}]
 * @example sql`SELECT approx_top_k_estimate(approx_top_k_accumulate(id % 2), 1) FROM range(3)` // [{0, 2}]
 */
export const approx_top_k_estimate = scalar({
  since: '4.1',
  args: [STRUCT, withDefault(INT, USUAL_K)],
  returns: computed<TopItems | Fixed<null>>((call) => topType(itemTypeOf(call))),
  prepare(call) {
    const item = itemTypeOf(call);
    const [codec, k] = [codecOf(call, item), positiveAt(call, 1, 'k')];
    return (state: State) => {
      checkedTracked(state[1] ?? 0, k);
      return sketchOf(state, item, codec).top(k);
    };
  },
});
