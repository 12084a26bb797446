// What SQL text says: a query, or a command.
import type { DataType, StructField } from '../types/data-type.js';
import type { Expression } from './expression.js';
import type { Relation } from './relation.js';

export interface CreateView {
  readonly kind: 'createView';
  readonly name: string;
  readonly query: Relation;
  readonly replace: boolean;
  readonly global: boolean;
  readonly comment?: string;
}

export interface CreateFunction {
  readonly kind: 'createFunction';
  readonly name: string;
  readonly whenPresent: 'fail' | 'replace' | 'ignore';
  readonly parameters: readonly { readonly name: string; readonly type: DataType; readonly fallback?: Expression }[];
  readonly body:
    | { readonly value: Expression; readonly type?: DataType }
    | { readonly query: Relation; readonly columns?: readonly StructField[] };
}

export interface DeclareVariable {
  readonly kind: 'declareVariable';
  readonly name: string;
  readonly replace: boolean;
  readonly type?: DataType;
  readonly initial?: Expression;
}

/** The query has one column for each name, and at most one row. */
export interface AssignVariables {
  readonly kind: 'assignVariables';
  readonly names: readonly string[];
  /** `undefined` among the values is DEFAULT. */
  readonly source: Relation | readonly (Expression | undefined)[];
}

export interface ExecuteImmediate {
  readonly kind: 'executeImmediate';
  readonly text: Expression;
  readonly into: readonly string[];
  readonly using: readonly Expression[];
}

export type Statement =
  | { readonly kind: 'query'; readonly query: Relation }
  | { readonly kind: 'explain' | 'explainAnalyze'; readonly query: Relation }
  | { readonly kind: 'describe'; readonly query: Relation }
  | { readonly kind: 'showColumns'; readonly query: Relation }
  | { readonly kind: 'describeFunction'; readonly name: string }
  | {
      readonly kind: 'show';
      readonly what: 'views' | 'tables' | 'functions' | 'userFunctions' | 'systemFunctions';
      readonly pattern?: string;
    }
  | {
      readonly kind: 'drop';
      readonly what: 'views' | 'functions' | 'variables';
      readonly name: string;
      readonly ifExists: boolean;
    }
  /** With no value it shows the setting, and with no key all that were set. */
  | { readonly kind: 'set'; readonly key?: string; readonly value?: string }
  | { readonly kind: 'reset'; readonly key?: string }
  /** Advice about caching, which changes no answer. */
  | { readonly kind: 'advice'; readonly query?: Relation }
  | CreateView
  | CreateFunction
  | DeclareVariable
  | AssignVariables
  | ExecuteImmediate;
