import { configure } from '../lib/commands/configure.js';
import { builtIns } from '../functions/built-ins.js';
import { settleVariables } from '../lib/commands/variables.js';
import { createView, dropView } from '../lib/commands/views.js';
import { Engine } from '../lib/engine.js';
import { cacheRows } from '../lib/execute/cache.js';
import type { WriteRequest } from '../lib/formats/encode.js';
import type { CredentialsProvider } from '../lib/plan/environment.js';
import type { FunctionDefinition } from '../lib/plan/function.js';
import type { Relation } from '../lib/plan/relation.js';
import { lazyLibrary } from '../lib/platform/lazy-library.js';
import type { Settings } from '../lib/settings.js';
import type { SqlParameters } from '../lib/sql/parse.js';
import { type Task, whenReady } from '../lib/task.js';
import type { StructType } from '../lib/types/data-type.js';
import type { Result } from '../lib/vector/stream.js';
import { type Progress, noProgress } from '../lib/vector/table.js';
import type { Backend, ViewName } from './backend.js';

const writing = lazyLibrary('./flintframe-write.js', () => import('../lib/execute/write/write.js'));

/** Runs queries in this process. */
export class LocalBackend implements Backend {
  private readonly engine: Engine;

  constructor(
    readonly allowFileAccess: boolean,
    credentials?: CredentialsProvider,
  ) {
    this.engine = new Engine(builtIns, allowFileAccess);
    this.engine.environment = { ...this.engine.environment, credentials };
  }

  /** Settings and views may hold secrets, which printing a Session must not show. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'LocalBackend';
  }

  get settings(): Settings {
    return this.engine.environment.settings;
  }

  configure(key: string, value: string | undefined): void {
    configure(this.engine, key, value);
  }

  sql(text: string, parameters?: SqlParameters): Relation {
    return this.engine.sql(text, parameters);
  }

  pin(relation: Relation): Relation {
    return this.engine.pin(relation);
  }

  cache(relation: Relation): Relation {
    const produce = (): Task<Relation> => this.checkpoint(relation, noProgress());
    return { kind: 'deferred', produce, standsFor: relation };
  }

  createView({ name, global }: ViewName, query: Relation, replace: boolean): void {
    createView(this.engine, name, query, { replace, global });
  }

  dropView({ name, global }: ViewName): Promise<boolean> {
    return Promise.resolve(dropView(this.engine, name, { global }));
  }

  registerFunction(name: string, definition: FunctionDefinition): void {
    const { environment } = this.engine;
    this.engine.environment = { ...environment, functions: environment.functions.set(name.toLowerCase(), definition) };
  }

  views(): Task<readonly ViewName[]> {
    const { views } = this.engine.environment;
    return whenReady(() => [...views].map(([key, { name }]) => ({ name, global: key !== name.toLowerCase() })));
  }

  functionNames(): Task<readonly string[]> {
    return whenReady(() => [...new Set([...builtIns.keys(), ...this.engine.environment.functions.keys()])]);
  }

  schema(relation: Relation): Task<StructType> {
    return this.engine.schema(relation);
  }

  explain(relation: Relation, isAnalyzed?: boolean): Task<string> {
    return this.engine.explain(relation, isAnalyzed);
  }

  run(relation: Relation, progress: Progress): Task<Result> {
    return this.engine.run(relation, progress);
  }

  *write(relation: Relation, request: WriteRequest, progress: Progress): Task<void> {
    const { environment } = this.engine;
    yield* settleVariables(environment);
    const result = yield* this.engine.run(relation, progress, true);
    yield* (yield* whenReady(writing)).writeFiles(request, result, environment);
  }

  *checkpoint(relation: Relation, progress: Progress): Task<Relation> {
    const { schema, batches } = yield* this.run(relation, progress);
    return { kind: 'local', table: yield* cacheRows(schema, batches, this.engine.environment) };
  }
}
