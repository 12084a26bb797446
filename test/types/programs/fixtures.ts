import { type DataFrame, createDataFrame } from 'flintframe';

export interface Order {
  id: number;
  customer: string;
  total: number;
  note: string | null;
  at: Date;
  tags: string[];
  ship: { city: string; geo: { lat: number } | null };
  stock: Map<string, number>;
}

export declare const orders: DataFrame<Order>;

export const customers = createDataFrame([{ customer: 'Ada', tier: 1 }]);

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

export type RowOf<Frame extends DataFrame> = Frame extends { [Symbol.asyncIterator](): AsyncIterator<infer Row> }
  ? Row
  : never;

/** Compiles only if the rows of `frame` are exactly `Expected`. */
export declare function rows<Expected>(): <Frame extends DataFrame>(
  frame: Frame & (Same<RowOf<Frame>, Expected> extends true ? unknown : { actual: RowOf<Frame> }),
) => void;
