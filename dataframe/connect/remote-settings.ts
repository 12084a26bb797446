// A session's settings: on the server, with a copy here for `conf.get` and for reading results.
import { nullOnError } from '../../lib/errors/spark-error.js';
import { Settings } from '../../lib/settings.js';
import { parseStatement } from '../../lib/sql/parse.js';
import type { Channel } from './wire/channel.js';
import { textEntries } from './wire/codec.js';

/** Where a server's defaults may differ from ours. */
const OUR_DEFAULTS = ['spark.sql.ansi.enabled', 'spark.sql.session.timeZone'] as const;
/** What is read of a session that was joined, as plans and results depend on it here. */
const ADOPTED = [...OUR_DEFAULTS, 'spark.sql.caseSensitive'];

/** Without a value it restores the setting, and without a key all of them. */
export interface Change {
  readonly key?: string;
  readonly value?: string;
}

function changed(settings: Settings, { key, value }: Change): Settings {
  if (key === undefined) return Settings.initial;
  return value === undefined ? settings.without(key) : settings.with(key, value);
}

export class RemoteSettings {
  /** With the changes that are still on their way. */
  current = Settings.initial;
  private confirmed = Settings.initial;
  private readonly pending = new Set<Change>();

  constructor(private readonly channel: Channel) {}

  /** What a SET or RESET statement changes. */
  changeBy(sql: string): Change | undefined {
    const statement = nullOnError(parseStatement)(sql, undefined, this.current);
    const changes = statement?.kind === 'reset' || (statement?.kind === 'set' && statement.value !== undefined);
    return changes ? statement : undefined;
  }

  /** Applies a change here at once. Gives `send` wrapped so that the change is undone if the server refuses it. */
  stage<Result>(change: Change, send: () => Promise<Result>): () => Promise<Result> {
    this.current = changed(this.current, change);
    this.pending.add(change);
    return async () => {
      try {
        const result = await send();
        this.confirmed = changed(this.confirmed, change);
        if (change.value === undefined) await this.reconcile();
        return result;
      } finally {
        this.pending.delete(change);
        this.current = [...this.pending].reduce(changed, this.confirmed);
      }
    };
  }

  async send(key: string, value: string | undefined): Promise<void> {
    if (key.startsWith('flintframe.')) return;
    const operation = value === undefined ? { unset: { keys: [key] } } : { set: { pairs: [{ key, value }] } };
    await this.channel.call('Config', { operation });
  }

  /** Makes both sides agree on the defaults: ours in our own session, and its owner's in one that was joined. */
  async reconcile(): Promise<void> {
    if (this.channel.isJoined) {
      const { pairs } = await this.channel.call('Config', { operation: { get: { keys: ADOPTED } } });
      this.current = this.confirmed = pairs.reduce(changed, this.confirmed);
      return;
    }
    const pairs = textEntries(OUR_DEFAULTS.map((key) => [key, this.confirmed.get(key)]));
    await this.channel.call('Config', { operation: { set: { pairs } } });
  }
}
