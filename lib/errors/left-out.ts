// What newer versions of Spark have and flintframe leaves out.
import { SparkError, condition } from './spark-error.js';
import { quoteName } from './text.js';

const TIME =
  'The TIME type is not supported in-process. Use TIMESTAMP_NTZ, or an INTERVAL HOUR TO SECOND since midnight.';
const GEOMETRY = 'GEOMETRY and GEOGRAPHY are not supported in-process. Keep shapes as BINARY or as text.';

const FAMILIES: readonly (readonly [RegExp, string])[] = [
  [/^((current|make|to|try_to)_time|time(_(diff|trunc|(from|to)_(seconds|millis|micros)))?)$/i, TIME],
  [/^(geometry|geography|st_(asbinary|geo[gm]fromwkb|(set)?srid))$/i, GEOMETRY],
  [/^kll_(sketch|merge)_/i, 'KLL sketches are not supported in-process. Use percentile_approx.'],
  [
    /^(theta|tuple)_(sketch|union|intersection|difference)/i,
    'Theta and tuple sketches are not supported in-process. Use hll_sketch_agg.',
  ],
];

/** The sentences that say why a function or a type is missing, if it is left out on purpose. */
export function whyLeftOut(name: string): string | undefined {
  return FAMILIES.find(([names]) => names.test(name))?.[1];
}

export function leftOutFunction(name: string): SparkError | undefined {
  const reason = whyLeftOut(name);
  return reason === undefined
    ? undefined
    : new SparkError('UNSUPPORTED_FEATURE', `There is no ${quoteName(name)}. ${reason}`);
}

export const scriptingLeftOut = condition(
  'UNSUPPORTED_FEATURE.SQL_SCRIPTING',
  () => 'SQL scripting (BEGIN … END) is not supported in-process. Run the statements one by one from your program.',
);
