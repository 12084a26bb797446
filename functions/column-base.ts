import { noteBuilder } from '../lib/errors/call-trace.js';
import { opaque } from '../lib/js/classify.js';
import type { Expression } from '../lib/plan/expression.js';

/** What a Column is beneath its methods, so that their arguments can be told from plain values without a cycle. */
export abstract class ColumnBase {
  /** @internal */
  readonly expression: Expression;

  /** @internal */
  constructor(expression: Expression) {
    this.expression = expression;
    noteBuilder(expression);
  }

  /** @internal */
  readonly [opaque] = true;
}
