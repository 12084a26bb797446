import type { WriteRequest } from '../lib/formats/encode.js';
import type { FunctionDefinition } from '../lib/plan/function.js';
import type { Relation } from '../lib/plan/relation.js';
import type { Settings } from '../lib/settings.js';
import type { SqlParameters } from '../lib/sql/parse.js';
import type { Task } from '../lib/task.js';
import type { StructType } from '../lib/types/data-type.js';
import type { Result } from '../lib/vector/stream.js';
import type { Progress } from '../lib/vector/table.js';

export interface ViewName {
  readonly name: string;
  readonly global: boolean;
  /** Set for a cluster's stored table. */
  readonly permanent?: boolean;
}

/**
 * Where a Session's queries run. Session and DataFrame only build relations and hand them here. The methods that give
 * no Task take effect in the order of their calls.
 */
export interface Backend {
  readonly settings: Settings;
  readonly allowFileAccess: boolean;
  /** Sets a setting, or with no value restores it. */
  configure(key: string, value: string | undefined): void;
  /** The result of a statement. A command is carried out with no action. */
  sql(text: string, parameters?: SqlParameters): Relation;
  /** Ties a relation to the views, functions and settings of this moment. */
  pin(relation: Relation): Relation;
  /** The same rows, computed when they are first needed and then kept. */
  cache(relation: Relation): Relation;
  /** Frees what `cache` gave, where the garbage collector cannot. */
  uncache?(relation: Relation): void;
  createView(view: ViewName, query: Relation, replace: boolean): void;
  /** Tells whether there was such a view. */
  dropView(view: ViewName): Promise<boolean>;
  registerFunction(name: string, definition: FunctionDefinition): void;
  views(): Task<readonly ViewName[]>;
  functionNames(): Task<readonly string[]>;
  schema(relation: Relation): Task<StructType>;
  /** @param isAnalyzed Runs the query, and adds what each operator did. */
  explain(relation: Relation, isAnalyzed?: boolean): Task<string>;
  run(relation: Relation, progress: Progress): Task<Result>;
  write(relation: Relation, request: WriteRequest, progress: Progress): Task<void>;
  /** The same rows, computed now. */
  checkpoint(relation: Relation, progress: Progress): Task<Relation>;
}
