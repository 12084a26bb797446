// A choice between DataFrames is a union of their types. That keeps a generic overload, or the type of a callback, only if
// it is the same for all members. So such a signature takes its types from `this`, as `Self`, and not from its class.
import type { FactOf } from '../../functions/typing/lenient.js';
import type { IsOpen, IsUnion } from '../../functions/typing/row.js';
import type { DataFrame } from '../data-frame.js';
import type { DataFrameNaFunctions } from '../na.js';
import type { Collected } from './collected.js';
import type { Filled } from './frames.js';
import type { ExactRow, NarrowIn, Refined } from './refined.js';

type FrameOf<Self> =
  Self extends DataFrameNaFunctions<infer Row, infer Earlier, infer Refinement>
    ? DataFrame<Row, Earlier, Refinement>
    : Self;

type RowIn<Frame> = Frame extends DataFrame<infer Row> ? Row : unknown;

/** Members that differ only in their refinements are assignable to each other, so those are compared too. */
type IsChoice<Frames> = IsUnion<Frames> | IsUnion<FactOf<RefinementOf<Frames>>>;

/** What names columns with no check, which only a union or an open row accepts. */
export type Unchecked<Self, Given> = true extends IsChoice<FrameOf<Self>> | IsOpen<RowIn<FrameOf<Self>>>
  ? Given
  : never;

export type RefinementOf<Self> = Self extends DataFrame<unknown, never, infer Refinement> ? Refinement : Refined;

export type CollectedFrom<Self, Options> =
  Self extends DataFrame<infer Row, never, infer Refinement>
    ? Collected<Row, Options, ExactRow<Row, NarrowIn<Refinement>>>
    : never;

export type EachFilled<Self, Values> = Self extends unknown
  ? FrameOf<Self> extends DataFrame<infer Row, infer Earlier, infer Refinement>
    ? Filled<Row, Earlier, Refinement, Values>
    : DataFrame
  : never;
