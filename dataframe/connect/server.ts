// What a session asks of its server, in messages.
import { brokenProtocol, serverTooOld } from '../../lib/errors/connect.js';
import { batchesOfArrow } from '../../lib/formats/arrow/decode.js';
import { type ArrowTable, flechette } from '../../lib/formats/arrow/flechette.js';
import type { StructType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';
import { type Batch, rowsOf } from '../../lib/vector/vector.js';
import { typeOf } from './plan/types.js';
import type { Channel } from './wire/channel.js';
import type { Received, Sent } from './wire/codec.js';
import { Execution, type Response } from './wire/execution.js';

const OLDEST_SPARK = 4;

export function schemaOf(message: Received<'DataType'> | undefined): StructType {
  const type = message && typeOf(message);
  if (type?.kind !== 'struct') throw brokenProtocol('a result came without its schema');
  return type;
}

export function batchesOf({ data, rowCount }: Received<'ArrowBatch'>, { fields }: StructType): Batch[] {
  if (rowCount === 0n) return [];
  if (fields.length === 0) return [{ length: Number(rowCount), columns: [] }];
  // A copy, since typed arrays need aligned memory.
  const table = flechette().tableFromIPC(new Uint8Array(data)) as unknown as ArrowTable;
  if (table.numRows !== Number(rowCount)) throw brokenProtocol(`a batch of ${rowCount} rows holds ${table.numRows}`);
  return batchesOfArrow(
    table,
    fields.map((field, index) => ({ field, index })),
  );
}

export class Server {
  private readonly executions = new Set<Execution>();
  private readonly stored = new WeakMap<object, Promise<Sent<'Relation'>>>();

  constructor(readonly channel: Channel) {}

  async schema(root: Sent<'Relation'>): Promise<StructType> {
    return schemaOf((await this.channel.call('AnalyzePlan', { schema: { plan: { root } } })).schema?.schema);
  }

  /** Puts what `key` stands for on the server the first time that a plan needs it, or again after a failure. */
  once(key: object, store: () => Promise<Sent<'Relation'>>): Promise<Sent<'Relation'>> {
    const outcome = this.stored.get(key) ?? store();
    this.stored.set(key, outcome);
    outcome.catch(() => this.stored.delete(key));
    return outcome;
  }

  async createView(createDataframeView: Sent<'CreateView'>): Promise<void> {
    await this.responses({ command: { createDataframeView } });
  }

  /** Nothing is sent until the execution is read. Hand it to `end` afterwards. */
  start(plan: Sent<'Plan'>): Execution {
    const execution = new Execution(this.channel, plan);
    this.executions.add(execution);
    return execution;
  }

  end(execution: Execution): void {
    void execution.end().then(() => this.executions.delete(execution));
  }

  /** Runs a plan whose answer is small. */
  async responses(plan: Sent<'Plan'>): Promise<Response[]> {
    const execution = this.start(plan);
    try {
      const responses: Response[] = [];
      for (let response; (response = await execution.next());) responses.push(response);
      return responses;
    } finally {
      this.end(execution);
    }
  }

  async rows(root: Sent<'Relation'>): Promise<Value[][]> {
    const responses = await this.responses({ root });
    const schema = schemaOf(responses.find((response) => response.schema)?.schema);
    return responses.flatMap(({ arrowBatch }) => (arrowBatch ? batchesOf(arrowBatch, schema).flatMap(rowsOf) : []));
  }

  /** An older server would pass over the fields that it does not know, and answer another question than was asked. */
  async checkVersion(): Promise<void> {
    const version = (await this.channel.call('AnalyzePlan', { sparkVersion: {} })).sparkVersion?.version ?? '';
    if (parseInt(version) < OLDEST_SPARK) throw serverTooOld(this.channel.address, version);
  }

  /** Stops what still runs, and frees all that the server holds for the session, unless that is another client's. */
  async close(limit: number): Promise<void> {
    const { channel } = this;
    const timer = setTimeout(() => channel.close(channel.noReplyIn(limit)), limit);
    try {
      await Promise.all(Array.from(this.executions, (execution) => execution.end()));
      if (!channel.isJoined) await channel.call('ReleaseSession', {});
    } finally {
      clearTimeout(timer);
      channel.close();
    }
  }
}
