import { damagedData } from '../../errors/columnar.js';
import { SparkError, causedBy } from '../../errors/spark-error.js';

/**
 * Reports as damage whatever a decoder trips over, since a binary file can be wrong in any byte. An error that the
 * consumer throws in at a pause is its own, and passes unchanged.
 */
export function* reportingDamage<Item, Result>(
  format: string,
  decoding: Generator<Item, Result, void>,
): Generator<Item, Result, void> {
  const next = (): IteratorResult<Item, Result> => {
    try {
      return decoding.next();
    } catch (error) {
      throw error instanceof SparkError ? error : causedBy(damagedData(format, (error as Error).message), error);
    }
  };
  try {
    for (let step = next(); ; step = next()) {
      if (step.done) return step.value;
      yield step.value;
    }
  } finally {
    decoding.return(undefined as never);
  }
}
