import { ImmutableMap } from './immutable.js';
import { analyzeQuery } from './analyze/analyze-query.js';
import { runStatement } from './commands/run-statement.js';
import { withinLimits } from './errors/general.js';
import { execute, explain } from './execute/execute.js';
import { optimize } from './optimize/optimize.js';
import type { Environment } from './plan/environment.js';
import type { FunctionRegistry } from './plan/function.js';
import type { Query } from './plan/plan.js';
import type { Relation } from './plan/relation.js';
import { Settings } from './settings.js';
import { type SqlParameters, parseStatement } from './sql/parse.js';
import { type Task, whenReady } from './task.js';
import type { StructType } from './types/data-type.js';
import type { Result } from './vector/stream.js';
import type { Progress } from './vector/table.js';

/** One session's state, and the way from a relation to its rows. */
export class Engine {
  environment: Environment;

  constructor(
    readonly builtIns: FunctionRegistry,
    allowFileAccess: boolean,
  ) {
    const none = ImmutableMap<string, never>();
    this.environment = { settings: Settings.initial, views: none, functions: none, variables: none, allowFileAccess };
  }

  /** Parses a statement, and carries it out at once if it is a command. */
  sql(text: string, parameters?: SqlParameters): Relation {
    return withinLimits(() => runStatement(parseStatement(text, parameters, this.environment.settings), this));
  }

  /** Ties a relation to the views and settings of this moment. */
  pin(query: Relation): Relation {
    return { kind: 'pinned', query, environment: this.environment };
  }

  *schema(relation: Relation): Task<StructType> {
    return (yield* this.analyze(relation, this.environment)).schema;
  }

  *explain(relation: Relation, isAnalyzed = false): Task<string> {
    const { environment } = this;
    return yield* explain(
      yield* optimize(yield* this.analyze(relation, environment), environment.settings),
      environment,
      isAnalyzed,
    );
  }

  /** Plans a query. Nothing is scanned until `batches` is read. */
  *run(relation: Relation, progress?: Progress, isLent?: boolean): Task<Result> {
    const { environment } = this;
    const { settings } = environment;
    const query = yield* optimize(yield* this.analyze(relation, environment), settings);
    return { schema: query.schema, batches: execute(query, environment, progress, isLent) };
  }

  private analyze(relation: Relation, environment: Environment): Task<Query> {
    const now = Date.now() * 1000;
    return whenReady(() => analyzeQuery(relation, environment, this.builtIns, now));
  }
}
