import { DAY_TO_SECOND, type DataType, NUMERIC, YEAR_TO_MONTH, oneOf } from '../../define/index.js';

/** What can be added up and averaged. */
export const MEASURE = oneOf(NUMERIC, YEAR_TO_MONTH, DAY_TO_SECOND);

/** For an interval type, the one of its kind that has every unit. */
export function fullInterval({ kind }: DataType): DataType | undefined {
  return kind === 'yearMonthInterval' ? YEAR_TO_MONTH : kind === 'dayTimeInterval' ? DAY_TO_SECOND : undefined;
}
