import type { Map as ImmutableMap } from 'immutable';
import type { Settings } from '../settings.js';
import type { Literal } from './expression.js';
import type { FunctionDefinition } from './function.js';
import type { Relation } from './relation.js';

export interface View {
  /** As it was spelt when the view was made. */
  readonly name: string;
  readonly query: Relation;
  readonly comment?: string;
}

export interface Variable {
  readonly value: Literal;
  readonly initial: Literal;
}

/** An immutable snapshot of all that a session has set and defined. Names are keyed in lower case. */
export interface Environment {
  readonly settings: Settings;
  /** A global temporary view is keyed `global_temp.name`. */
  readonly views: ImmutableMap<string, View>;
  /** The user's own functions, which hide built-in ones. */
  readonly functions: ImmutableMap<string, FunctionDefinition>;
  readonly variables: ImmutableMap<string, Variable>;
  readonly allowFileAccess: boolean;
}
