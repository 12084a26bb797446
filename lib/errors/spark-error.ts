/** Every failure of flintframe. */
export class SparkError extends Error {
  override readonly name = 'SparkError';
  /** The stable name of the failure: Spark's where it has one (`'DIVIDE_BY_ZERO'`), else one of ours. */
  readonly condition: string;
  /** Where in SQL text the failure lies, counted from 1, if it lies in SQL text. */
  readonly position?: { readonly line: number; readonly column: number };

  constructor(condition: string, message: string, options?: ErrorOptions) {
    super(`[${condition}] ${message}`, options);
    this.condition = condition;
  }
}

/** An entry of the catalogue: a condition's name and its message. Calling the entry makes the error. */
export function condition<Details extends unknown[]>(
  name: string,
  message: (...details: Details) => string,
): (...details: Details) => SparkError {
  return (...details) => new SparkError(name, message(...details));
}

/** Records the exception that led to an error. */
export function causedBy(error: SparkError, cause: unknown): SparkError {
  error.cause = cause;
  return error;
}

/** Whether the error is one of our limits, which says nothing of whether the input is valid. */
export function isLimitExceeded(error: unknown): boolean {
  return error instanceof SparkError && /^(MEMORY_)?LIMIT_EXCEEDED/.test(error.condition);
}

/** Wraps a function so that it gives NULL where it would fail with a SparkError, other than for a limit. */
export function nullOnError<Args extends unknown[], Result>(
  attempt: (...args: Args) => Result,
): (...args: Args) => Result | null {
  return (...args) => {
    try {
      return attempt(...args);
    } catch (error) {
      if (error instanceof SparkError && !isLimitExceeded(error)) return null;
      throw error;
    }
  };
}
