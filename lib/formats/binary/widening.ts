import type { DataType } from '../../types/data-type.js';
import { decimalFor, wholeDigits } from '../../types/decimals.js';
import { isIntegral } from '../../types/predicates.js';
import { castKernel } from '../../values/cast/cast.js';
import { UTC } from '../../values/datetime/zone.js';
import type { Value } from '../../values/value.js';

const STORED_AS: Partial<Record<DataType['kind'], DataType['kind']>> = {
  yearMonthInterval: 'int',
  dayTimeInterval: 'bigint',
  timestamp: 'timestamp_ntz',
  timestamp_ntz: 'timestamp',
};

/**
 * How values that a file stores in one simple type are read as another, where that loses nothing: `'same'` if they need
 * no change, and `undefined` if they cannot be.
 */
export function widening(from: DataType, to: DataType): 'same' | ((value: NonNullable<Value>) => Value) | undefined {
  if (from.kind === 'void' || from.kind === STORED_AS[to.kind]) return 'same';
  if (to.kind === 'decimal' && (from.kind === 'decimal' || isIntegral(from))) {
    const stored = decimalFor(from);
    if (to.scale < stored.scale || wholeDigits(to) < wholeDigits(stored)) return undefined;
    return to.scale === stored.scale ? 'same' : castKernel(from, to, 'ansi', UTC);
  }
  if (
    from.kind === to.kind ||
    (isIntegral(from) && to.kind === 'bigint') ||
    (from.kind === 'float' && to.kind === 'double')
  )
    return 'same';
  const converts =
    (isIntegral(from) && (isIntegral(to) || (to.kind === 'double' && from.kind !== 'bigint'))) ||
    ['date timestamp_ntz', 'binary string', 'string binary'].includes(`${from.kind} ${to.kind}`);
  return converts ? castKernel(from, to, 'ansi', UTC) : undefined;
}
