import type { ActionOptions } from '../driver.js';
import { byPosition } from '../keywords.js';

/** The arguments of `show` by name. */
export interface ShowOptions extends ActionOptions {
  /** The most rows, 20 by default. */
  readonly n?: number;
  /** The most characters of a cell: `true`, the default, is 20, and `false` is no limit. */
  readonly truncate?: boolean | number;
  /** Gives each value a line of its own. */
  readonly vertical?: boolean;
}

const USUAL_ROWS = 20;

/** @param given The count, `truncate` and, if the method has it, `vertical`. */
export function showArguments(
  method: string,
  given: readonly unknown[],
  options: ActionOptions | undefined,
): { count: unknown; truncate: unknown; vertical: unknown; action: ActionOptions } {
  const names = [...['n', 'truncate', 'vertical'].slice(0, given.length), 'signal', 'onProgress'];
  const values = byPosition(method, names, given);
  const [count = USUAL_ROWS, truncate = true, vertical] = values.slice(0, given.length);
  const [signal, onProgress] = values.slice(given.length);
  return { count, truncate, vertical, action: options ?? ({ signal, onProgress } as ActionOptions) };
}
