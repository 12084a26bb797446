// Greenwald and Khanna's summary of a distribution, with the batch sizes that make its answers Spark's.

const PENDING_LIMIT = 50_000;
const SAMPLE_LIMIT = 10_000;

interface Sample {
  readonly value: number;
  /** How much the least possible rank rises from the sample before. */
  readonly gap: number;
  /** How far above that the rank may be. */
  readonly slack: number;
}

export class QuantileSummary {
  private samples: readonly Sample[] = [];
  private count = 0;
  private pending: number[] = [];

  /** @param error The largest error of a rank, as a share of the count. */
  constructor(private readonly error: number) {}

  add(value: number): this {
    if (this.pending.push(value) < PENDING_LIMIT) return this;
    const samples = this.withPending();
    this.count += this.pending.length;
    this.pending = [];
    this.samples = samples.length < SAMPLE_LIMIT ? samples : compress(samples, 2 * this.error * this.count);
    return this;
  }

  /** `null` if no value was added. */
  quantiles(shares: readonly number[]): number[] | null {
    const count = this.count + this.pending.length;
    if (count === 0) return null;
    const samples = compress(this.withPending(), 2 * this.error * count);
    const tolerance = Math.floor(samples.reduce((most, { gap, slack }) => Math.max(most, gap + slack), 0) / 2);
    const last = samples[samples.length - 1];
    return shares.map((share) => {
      if (share <= this.error) return samples[0].value;
      if (share >= 1 - this.error) return last.value;
      const rank = Math.ceil(share * count);
      let least = 0;
      return (
        samples.find(({ gap, slack }) => (least += gap) + slack - tolerance <= rank && rank <= least + tolerance) ??
        last
      ).value;
    });
  }

  private withPending(): Sample[] {
    const { samples, count, error } = this;
    const merged: Sample[] = [];
    let taken = 0;
    Float64Array.from(this.pending)
      .sort()
      .forEach((value, index, all) => {
        while (taken < samples.length && samples[taken].value <= value) merged.push(samples[taken++]);
        const extreme = merged.length === 0 || (taken === samples.length && index === all.length - 1);
        merged.push({ value, gap: 1, slack: extreme ? 0 : Math.floor(2 * error * (count + index + 1)) });
      });
    return merged.concat(samples.slice(taken));
  }
}

/** Lets samples absorb their lower neighbours while their ranks stay within `width`. The lowest is always kept. */
function compress(samples: readonly Sample[], width: number): Sample[] {
  const kept = [samples[samples.length - 1]];
  for (let index = samples.length - 2; index >= 0; index--) {
    const [lower, upper] = [samples[index], kept[kept.length - 1]];
    if (index > 0 && lower.gap + upper.gap + upper.slack < width)
      kept[kept.length - 1] = { ...upper, gap: upper.gap + lower.gap };
    else if (index > 0 || lower.value <= upper.value) kept.push(lower);
  }
  return kept.reverse();
}

/**
 * The ranks, from 0, of the values that a summary of `count` values gives. Until it first takes in its pending values, these
 * depend on nothing else. After that, it gives `undefined`.
 */
export function quantileRanks(count: number, error: number, shares: readonly number[]): number[] | undefined {
  if (count >= PENDING_LIMIT) return undefined;
  const width = 2 * error * count;
  const slackAt = (index: number): number =>
    index === 0 || index === count - 1 ? 0 : Math.floor(2 * error * (index + 1));
  const gapAt = (index: number): number => Math.max(1, Math.min(index, Math.ceil(width - 1 - slackAt(index))));
  const isExact = width < 1;
  let widest = 1;
  for (let index = count - 1; index >= 0 && !isExact; index -= gapAt(index))
    widest = Math.max(widest, gapAt(index) + slackAt(index));
  const tolerance = Math.floor(widest / 2);
  return shares.map((share) => {
    if (share <= error) return 0;
    if (share >= 1 - error) return count - 1;
    const wanted = Math.ceil(share * count) - 1;
    if (isExact) return wanted;
    let chosen = count - 1;
    for (let index = count - 1; index >= 0 && wanted <= index + tolerance; index -= gapAt(index))
      if (index + slackAt(index) - tolerance <= wanted) chosen = index;
    return chosen;
  });
}
