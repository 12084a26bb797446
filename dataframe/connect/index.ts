import { wrongArgument } from '../../lib/errors/api.js';
import { namedEntriesArgument } from '../../lib/js/arguments.js';
import { Session, type SessionOptions } from '../session.js';
import { RemoteBackend } from './remote-backend.js';
import { Channel } from './wire/channel.js';
import { endpointOf } from './wire/endpoint.js';

/** What a session on a server starts with. */
export type ConnectOptions = Pick<SessionOptions, 'conf'>;

/** A Session whose queries run on a Spark Connect server. */
export interface RemoteSession extends Session {
  /**
   * Waits for the commands that were given, stops the actions that still run, and frees the session on the server. It
   * fails if a command did and no action has said so.
   */
  close(): Promise<void>;
}

/**
 * Starts a session on a Spark Connect server.
 * @param url `sc://host:port`, and after `/;` any of `use_ssl`, `token`, `user_id`, `user_agent`, `session_id` and
 * `grpc_max_message_size`, as `name=value` with `;` between them. Any other name is sent as a header.
 */
export async function connect(url: string, options: ConnectOptions = {}): Promise<RemoteSession> {
  const unknown = namedEntriesArgument(options, 'The options').find(([key]) => key !== 'conf');
  if (unknown) throw wrongArgument('An option of connect()', 'conf', unknown[0]);
  const channel = new Channel(endpointOf(url));
  const backend = new RemoteBackend(channel);
  await backend.open().catch((error: unknown) => {
    channel.close();
    throw error;
  });
  try {
    const session = Object.assign(new Session(options, backend), { close: () => backend.close() });
    await backend.settled();
    return session;
  } catch (error) {
    await backend.close().catch(() => undefined);
    throw error;
  }
}
