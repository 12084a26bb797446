import type { ImmutableMap } from '../immutable.js';
import type { Bound } from '../plan/bound.js';
import type { Environment } from '../plan/environment.js';
import type { Attribute, Expression, WindowDefinition } from '../plan/expression.js';
import type { FunctionRegistry } from '../plan/function.js';
import type { Relation } from '../plan/relation.js';
import type { Settings } from '../settings.js';
import type { Exact } from '../values/value.js';
import type { Aggregation } from './lowering/aggregation.js';
import type { Scope } from './scope.js';

/** What surrounds a relation in its query. */
export interface Context {
  readonly environment: Environment;
  readonly settings: Settings;
  readonly builtIns: FunctionRegistry;
  readonly now: Exact;
  /** The whole query. */
  readonly root: Relation;
  /** Every scope that each relation has given so far, for `df.col()`. A self-join gives two. */
  readonly frames: Map<Relation, Scope[]>;
  readonly commonTables: ImmutableMap<string, { resolve(): Scope }>;
  readonly windows: ImmutableMap<string, WindowDefinition | string>;
  /** The arguments of the SQL function whose body this is. */
  readonly bindings: ImmutableMap<string, Bound>;
  /** The names of the enclosing query, inside a subquery. */
  readonly outer?: Namespace;
  // Relations and expressions nest in each other. Passing the two resolvers along keeps the imports free of cycles.
  resolveRelation(relation: Relation, context: Context): Scope;
  resolveExpression(expression: Expression, names: Namespace): Bound;
}

export type Lookup = (attribute: Attribute) => Bound | undefined;

/** What the names in an expression can mean. */
export interface Namespace {
  readonly context: Context;
  /** What `*` expands to, and what a misspelt name is compared with. */
  readonly scope: Scope;
  /** Tried in order. */
  readonly lookups: readonly Lookup[];
  /** Set after a grouping, where an aggregate function's arguments name the columns from before it. */
  readonly aggregation?: Aggregation;
  /** Set in HAVING: the grouping key that an expression spells, whatever aliases hide its columns. */
  readonly keyFor?: (expression: Expression) => Bound | undefined;
}

export function resolve(expression: Expression, names: Namespace): Bound {
  return names.context.resolveExpression(expression, names);
}
