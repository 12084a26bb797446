import { JavaRandom } from './java-random.js';

const TIE_SEED = 31183;

/** Ben-Haim and Tom-Tov's streaming histogram: when it has a bin too many, the two closest become one. */
export class Histogram {
  readonly bins: { centre: number; height: number }[] = [];
  private readonly random = new JavaRandom(TIE_SEED);

  constructor(private readonly size: number) {}

  add(value: number): this {
    const { bins } = this;
    let [low, high] = [0, bins.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bins[middle].centre < value) low = middle + 1;
      else high = middle;
    }
    if (bins[low]?.centre === value) bins[low].height++;
    else bins.splice(low, 0, { centre: value, height: 1 });
    if (bins.length > this.size) this.joinClosest();
    return this;
  }

  private joinClosest(): void {
    const { bins } = this;
    let [closest, least, ties] = [0, bins[1].centre - bins[0].centre, 1];
    for (let index = 1; index < bins.length - 1; index++) {
      const distance = bins[index + 1].centre - bins[index].centre;
      if (distance < least) [closest, least, ties] = [index, distance, 1];
      else if (distance === least && this.random.nextDouble() <= 1 / ++ties) closest = index;
    }
    const [left, right] = [bins[closest], bins[closest + 1]];
    const height = left.height + right.height;
    bins.splice(closest, 2, {
      centre: left.centre * (left.height / height) + (right.centre / height) * right.height,
      height,
    });
  }
}
