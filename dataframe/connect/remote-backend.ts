import { brokenProtocol, remoteUserFunction } from '../../lib/errors/connect.js';
import { explainLimit, invalidArgument, unsupported } from '../../lib/errors/general.js';
import type { WriteRequest } from '../../lib/formats/encode.js';
import type { Relation } from '../../lib/plan/relation.js';
import type { Settings } from '../../lib/settings.js';
import type { SqlParameters } from '../../lib/sql/parse.js';
import { type Task, wait } from '../../lib/task.js';
import type { StructType } from '../../lib/types/data-type.js';
import type { Result } from '../../lib/vector/stream.js';
import type { Progress } from '../../lib/vector/table.js';
import type { Backend, ViewName } from '../backend.js';
import { Draft } from './plan/draft.js';
import { pathText } from './plan/expressions.js';
import { writeMessage } from './plan/files.js';
import { relationMessage, remoteRelation } from './plan/relations.js';
import { PARAMETER_VIEW, isQuery, statementMessage } from './plan/statements.js';
import { RemoteSettings } from './remote-settings.js';
import { Run } from './run.js';
import { Sequence } from './sequence.js';
import { Server, schemaOf } from './server.js';
import type { Channel } from './wire/channel.js';
import type { Sent } from './wire/codec.js';
import type { Response } from './wire/execution.js';

type Message = Sent<'Relation'>;

const SIMPLE_EXPLAIN = 1;
/** How long closing waits for one answer. */
const CLOSE_MILLISECONDS = 10_000;

/** Runs queries on a Spark Connect server. */
export class RemoteBackend implements Backend {
  readonly allowFileAccess = true;
  private readonly server: Server;
  private readonly remoteSettings: RemoteSettings;
  private readonly sequence = new Sequence();
  private closing?: Promise<void>;

  constructor(private readonly channel: Channel) {
    this.server = new Server(channel);
    this.remoteSettings = new RemoteSettings(channel);
  }

  get settings(): Settings {
    return this.remoteSettings.current;
  }

  /** Starts the session on the server, or joins it. */
  async open(): Promise<void> {
    await this.server.checkVersion();
    await this.remoteSettings.reconcile();
  }

  /** Waits for the commands so far, and fails if one did. */
  settled(): Promise<void> {
    return this.sequence.action(() => Promise.resolve());
  }

  close(): Promise<void> {
    const { channel } = this;
    const limit = Math.min(CLOSE_MILLISECONDS, channel.patience || Infinity);
    return (this.closing ??= channel
      .whileAnswering(this.sequence.close(), limit)
      .finally(() => this.server.close(limit)));
  }

  configure(key: string, value: string | undefined): void {
    const send = this.remoteSettings.stage({ key, value }, () => this.remoteSettings.send(key, value));
    void this.sequence.background(`the setting ${key}`, send);
  }

  sql(text: string, parameters: SqlParameters = []): Relation {
    const statement = remoteRelation((draft) => statementMessage(text, parameters, draft));
    const message = this.prepare(statement);
    if (isQuery(text)) return statement;
    const send = async (): Promise<Message> => {
      const input = await message();
      const responses = await this.server.responses({ command: { sqlCommand: { input } } });
      // A command's rows come back whole, so that reading them does not carry it out again.
      const rows = responses.find((response) => response.sqlCommandResult)?.sqlCommandResult?.relation?.localRelation;
      return rows ? { localRelation: rows } : { sql: input.sql };
    };
    const change = this.remoteSettings.changeBy(text);
    const outcome = this.sequence.background(text, change ? this.remoteSettings.stage(change, send) : send);
    return remoteRelation((draft) => draft.gap(() => outcome));
  }

  /** The server looks up names anew for each action. */
  pin(relation: Relation): Relation {
    return relation;
  }

  cache(relation: Relation): Relation {
    this.advise('persist', relation);
    return relation;
  }

  uncache(relation: Relation): void {
    this.advise('unpersist', relation);
  }

  createView({ name, global }: ViewName, query: Relation, replace: boolean): void {
    const message = this.prepare(query);
    void this.sequence.background(`the view ${name}`, async () => {
      await this.server.createView({ input: await message(), name: pathText([name]), isGlobal: global, replace });
    });
  }

  async dropView({ name, global }: ViewName): Promise<boolean> {
    const catalog = { [global ? 'dropGlobalTempView' : 'dropTempView']: { viewName: name } };
    const [[dropped]] = await this.sequence.command(() => this.server.rows({ catalog }));
    return dropped === true;
  }

  registerFunction(name: string): void {
    throw remoteUserFunction(name);
  }

  *views(): Task<readonly ViewName[]> {
    const list = async (query: string, global: boolean): Promise<ViewName[]> =>
      (await this.server.rows({ sql: { query } }))
        .filter(([database, name]) => (!global || database !== '') && !String(name).startsWith(PARAMETER_VIEW))
        .map(([, name, temporary]) => ({ name: String(name), global, permanent: !temporary }));
    return yield* this.ask(async () => [
      ...(await list('SHOW TABLES', false)),
      ...(await list('SHOW TABLES IN global_temp', true)),
    ]);
  }

  *functionNames(): Task<readonly string[]> {
    return (yield* this.ask(() => this.server.rows({ sql: { query: 'SHOW FUNCTIONS' } }))).map(String);
  }

  *schema(relation: Relation): Task<StructType> {
    const message = this.prepare(relation);
    return yield* this.ask(async () => this.server.schema(await message()));
  }

  *explain(relation: Relation, isAnalyzed?: boolean): Task<string> {
    if (isAnalyzed) throw unsupported("explain('analyze') on a Spark server");
    const message = this.prepare(relation);
    const { explain } = yield* this.ask(async () =>
      this.channel.call('AnalyzePlan', { explain: { plan: { root: await message() }, explainMode: SIMPLE_EXPLAIN } }),
    );
    return explain?.explainString ?? '';
  }

  *run(relation: Relation, progress: Progress): Task<Result> {
    const message = this.prepare(relation);
    const run = new Run(this.server, progress);
    try {
      const first = yield* this.ask(async () => run.start({ root: await message() }));
      const schema = schemaOf((yield* run.find(first, (response) => response.schema ?? response.arrowBatch))?.schema);
      return { schema, batches: run.batches(schema) };
    } catch (error) {
      run.end();
      throw error;
    }
  }

  *write(relation: Relation, request: WriteRequest, progress: Progress): Task<void> {
    const { settings } = this;
    const command = (input: Message): Sent<'Command'> => ({ writeOperation: writeMessage(request, input, settings) });
    yield* this.carryOut(relation, command, progress, (response) => response.resultComplete);
  }

  *checkpoint(relation: Relation, progress: Progress): Task<Relation> {
    const command = (input: Message): Sent<'Command'> => ({
      checkpointCommand: { relation: input, local: true, eager: true },
    });
    const response = yield* this.carryOut(relation, command, progress, (each) => each.checkpointCommandResult);
    const cachedRemoteRelation = response?.checkpointCommandResult?.relation;
    if (!cachedRemoteRelation) throw brokenProtocol('a checkpoint came without its name');
    return remoteRelation(({ server }) => {
      if (server !== this.server) throw invalidArgument('A checkpoint cannot be used in another Session.');
      return { cachedRemoteRelation };
    });
  }

  /** Writes a relation's message now, and gives the function that completes it when its turn has come. */
  private prepare(relation: Relation): () => Promise<Message> {
    const draft = new Draft(this.server, this.settings);
    try {
      const message = relationMessage(relation, draft);
      return () => draft.complete().then(() => message);
    } catch (error) {
      throw explainLimit(error);
    }
  }

  /** Takes an action's turn. An action that has been stopped by then sends nothing. */
  private *ask<Answer>(send: () => Promise<Answer>): Task<Answer> {
    let wanted = true;
    try {
      return yield* wait(this.sequence.action(send, () => wanted));
    } finally {
      wanted = false;
    }
  }

  /** Runs a command as an action, to its end. Gives the response that passes `wanted`. */
  private *carryOut(
    relation: Relation,
    command: (input: Message) => Sent<'Command'>,
    progress: Progress,
    wanted: (response: Response) => unknown,
  ): Task<Response | undefined> {
    const message = this.prepare(relation);
    const run = new Run(this.server, progress);
    try {
      const first = yield* this.ask(async () => run.start({ command: command(await message()) }));
      const found = yield* run.find(first, wanted);
      yield* run.find(found, () => false);
      return found;
    } finally {
      run.end();
    }
  }

  /** Caching changes no answer, and a plan that cannot be cached fails in its own actions. */
  private advise(advice: 'persist' | 'unpersist', relation: Relation): void {
    const message = this.prepare(relation);
    void this.sequence.command(async () =>
      this.channel.call('AnalyzePlan', { [advice]: { relation: await message() } }),
    );
  }
}
