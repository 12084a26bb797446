import { DEFAULT_COLLATION, type DataType } from '../types/data-type.js';
import { layoutOf } from '../vector/vector.js';

/** Whether a join's keys of a type can narrow a scan, as a runtime filter. */
export function canFilterBy(type: DataType): boolean {
  if (type.kind === 'string') return type.collation === DEFAULT_COLLATION;
  return layoutOf(type) !== 'boxed' && type.kind !== 'boolean';
}
