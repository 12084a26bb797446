// Uses of the functions that depend on the shape of their declarations. It is compiled, and never run.
import * as F from 'flintframe/functions';

type Column = ReturnType<typeof F.expr>;
declare const flag: boolean;
declare const names: string[];
declare const places: number | undefined;
declare const statistic: 'sum' | 'avg' | 'mean' | 'max';

export const chosen = [
  F[statistic]('total'),
  (flag ? F.lpad : F.rpad)('code', 3),
  (flag ? F.date_format : F.date_add)('sent', 'x'),
  (flag ? F.concat : F.coalesce)('first', 'last'),
  (flag ? F.reflect : F.try_reflect)('class', 'method'),
  [F.upper, F.length].map((change) => change('code')),
];

export const passed: ((column: Column) => unknown)[] = [F.upper, F.trim, F.round, F.concat, F.concat_ws];

export const asLambda = F.transform('prices', F.abs);

export const spread = [F.concat_ws(',', ...names), F.concat_ws(...names), F.concat_ws(',', names), F.concat(names)];

export const forwarded = (...args: Parameters<typeof F.substring>): unknown => F.substring(...args);

export const result = F.upper('code');

export const leftOut = [F.round('total', places), F.round('total', undefined), F.round('total', null)];
