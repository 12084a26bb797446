import { wrongArgument } from '../lib/errors/api.js';
import { type FrameBoundary, type WindowDefinition, type WindowFrame, callOf } from '../lib/plan/expression.js';
import { ColumnBase } from './column-base.js';
import type { Column } from './column.js';
import { columnList, columnOrLiteral, sortOrders } from './inputs.js';
import type { NamesIn } from './typing/operands.js';

/** A Column, a column's name, or a list of them. */
export type Columns = string | Column | readonly (string | Column)[];

/** An offset from the current row, negative before it. A Column is a constant, such as an interval. */
export type FrameOffset = number | bigint | Column;

// PySpark takes the extremes of a 64-bit integer, and anything past them, as no bound.
const UNBOUNDED = 2n ** 63n - 1n;

/** @internal The expressions that stand for a frame's special bounds. */
export const NAMED_BOUNDS = {
  unboundedPreceding: callOf('unboundedPreceding'),
  currentRow: callOf('currentRow'),
  unboundedFollowing: callOf('unboundedFollowing'),
};

function boundary(offset: unknown): FrameBoundary {
  if (offset instanceof ColumnBase) {
    const names = Object.keys(NAMED_BOUNDS) as (keyof typeof NAMED_BOUNDS)[];
    return names.find((name) => NAMED_BOUNDS[name] === offset.expression) ?? offset.expression;
  }
  if (typeof offset !== 'bigint' && (typeof offset !== 'number' || Number.isNaN(offset)))
    throw wrongArgument("A frame's bound", 'a number', offset);
  if (offset <= -UNBOUNDED) return 'unboundedPreceding';
  if (offset >= UNBOUNDED) return 'unboundedFollowing';
  return Number(offset) === 0 ? 'currentRow' : columnOrLiteral(offset);
}

/**
 * The partitions, the order and the frame of a window. Start one from {@link Window}.
 * @typeParam Names The columns that it refers to.
 */
export class WindowSpec<out Names extends string = string> {
  declare protected readonly typing?: { readonly names: Names };
  /** @internal */
  readonly definition: WindowDefinition;

  /** @internal */
  constructor(definition: WindowDefinition) {
    this.definition = definition;
  }

  /** Keeps apart the rows that differ in these columns. */
  partitionBy<const Given extends readonly Columns[]>(...columns: Given): WindowSpec<Names | NamesIn<Given[number]>> {
    return new WindowSpec({ ...this.definition, partitionBy: columnList(columns, 'partitionBy') });
  }

  /** Sorts each partition. */
  orderBy<const Given extends readonly Columns[]>(...columns: Given): WindowSpec<Names | NamesIn<Given[number]>> {
    return new WindowSpec({ ...this.definition, orderBy: sortOrders(columns, 'orderBy') });
  }

  /** Frames each row with the rows from `start` to `end` places away, both included. */
  rowsBetween(start: FrameOffset, end: FrameOffset): WindowSpec<Names> {
    return this.framed('rows', start, end);
  }

  /** Frames each row with the rows whose sort key is from `start` to `end` away from its own, both included. */
  rangeBetween(start: FrameOffset, end: FrameOffset): WindowSpec<Names> {
    return this.framed('range', start, end);
  }

  private framed(unit: WindowFrame['unit'], start: FrameOffset, end: FrameOffset): WindowSpec<Names> {
    return new WindowSpec({ ...this.definition, frame: { unit, lower: boundary(start), upper: boundary(end) } });
  }
}

class WindowStart extends WindowSpec<never> {
  /** The bound that reaches to the partition's first row. */
  readonly unboundedPreceding: number = -Infinity;
  /** The bound at the row itself, or in a range at the rows that sort equal to it. */
  readonly currentRow: number = 0;
  /** The bound that reaches to the partition's last row. */
  readonly unboundedFollowing: number = Infinity;
}

/** The window of all rows, from which any other starts: `Window.partitionBy('shop').orderBy('day')`. */
export const Window = new WindowStart({ partitionBy: [], orderBy: [] });
