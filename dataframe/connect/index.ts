import { wrongArgument } from '../../lib/errors/api.js';
import { invalidConnectionString } from '../../lib/errors/connect.js';
import { namedEntriesArgument } from '../../lib/js/arguments.js';
import { Session, type SessionOptions } from '../session.js';
import { RemoteBackend } from './remote-backend.js';
import { Channel } from './wire/channel.js';
import { endpointOf } from './wire/endpoint.js';

/** What a session on a server starts with. */
export interface ConnectOptions extends Pick<SessionOptions, 'conf'> {
  /**
   * For how many milliseconds to wait for a server that is unavailable, as one that is starting is, or that does not
   * answer. It holds for connecting and for each later request. Without it, connecting is tried once.
   */
  readonly timeout?: number;
}

/** How long connecting waits for one answer, unless `timeout` says. */
const ANSWER_MILLISECONDS = 20_000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** A Session whose queries run on a Spark Connect server. */
export interface RemoteSession extends Session {
  /**
   * Waits for the commands that were given, stops the actions that still run, and frees the session on the server,
   * unless it was joined by `session_id`. It fails if a command did and no action has said so.
   */
  close(): Promise<void>;
}

/**
 * Starts a session on a Spark Connect server of Spark 4.0 or later, or joins one.
 * @param url `sc://host:port`, and after `/;` any of `use_ssl`, `token`, `user_id`, `user_agent`, `session_id` and
 * `grpc_max_message_size`, as `name=value` with `;` between them. Any other name is sent as a header. Without it, the
 * variable `SPARK_REMOTE` is read.
 */
export async function connect(
  url: string | undefined = process.env.SPARK_REMOTE,
  options: ConnectOptions = {},
): Promise<RemoteSession> {
  const unknown = namedEntriesArgument(options, 'The options').find(([key]) => key !== 'conf' && key !== 'timeout');
  if (unknown) throw wrongArgument('An option of connect()', 'conf or timeout', unknown[0]);
  const { conf, timeout } = options;
  if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0))
    throw wrongArgument('The timeout', 'a number of milliseconds', timeout);
  if (url === undefined) throw invalidConnectionString('None was given, and SPARK_REMOTE is not set.');
  const channel = new Channel(endpointOf(url), timeout);
  channel.answerLimit = Math.min(timeout || ANSWER_MILLISECONDS, LONGEST_TIMEOUT);
  const backend = new RemoteBackend(channel);
  await backend.open().catch((error: unknown) => {
    channel.close();
    throw error;
  });
  try {
    const session = Object.assign(new Session({ conf }, backend), { close: () => backend.close() });
    await backend.settled();
    channel.answerLimit = undefined;
    return session;
  } catch (error) {
    await backend.close().catch(() => undefined);
    throw error;
  }
}
