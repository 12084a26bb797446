// Reads a connection string: `sc://host:port/;name=value;name=value`.
import { invalidConnectionString, unencryptedSecret } from '../../../lib/errors/connect.js';

export interface Endpoint {
  /** `host:port`. */
  readonly address: string;
  readonly local: boolean;
  readonly encrypted: boolean;
  readonly headers: ReadonlyMap<string, string>;
  /** What no message may show. */
  readonly secrets: readonly string[];
  readonly userId?: string;
  readonly userAgent: string;
  readonly sessionId?: string;
  readonly messageLimit: number;
}

const FORM = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/is;
const THIS_MACHINE = /^(localhost|127(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}|\[::1\])$/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const DEFAULT_PORT = 15002;
const LARGEST_MESSAGE = 2 ** 31 - 1;

function parameterOf(text: string, index: number): [name: string, value: string] {
  const match = /^([\w.-]+)=(.*)$/s.exec(text);
  if (!match) throw invalidConnectionString(`Parameter ${index + 1} is not name=value.`);
  try {
    return [match[1].toLowerCase(), decodeURIComponent(match[2])];
  } catch {
    throw invalidConnectionString(`Parameter ${index + 1} has a % that starts no escape. Write it as %25.`);
  }
}

export function endpointOf(url: unknown): Endpoint {
  const match = typeof url === 'string' ? FORM.exec(url) : null;
  if (!match) throw invalidConnectionString('This is no connection string.');
  const [, host, port = DEFAULT_PORT, rest = ''] = match;
  if (Number(port) < 1 || Number(port) > 65535) throw invalidConnectionString('The port must be from 1 to 65535.');
  const headers = new Map(rest.split(';').filter(Boolean).map(parameterOf));
  const take = (name: string, form: RegExp, expected: string): string | undefined => {
    const value = headers.get(name);
    headers.delete(name);
    if (value !== undefined && !form.test(value)) throw invalidConnectionString(`${name} must be ${expected}.`);
    return value;
  };
  const ssl = take('use_ssl', /^(true|false)$/i, 'true or false')?.toLowerCase();
  const token = take('token', /^[ -~]+$/, 'printable ASCII text');
  const userId = take('user_id', /^/, 'text');
  const userAgent = take('user_agent', /^.{1,2048}$/, 'of 1 to 2048 characters') ?? 'flintframe';
  const sessionId = take('session_id', UUID, 'a UUID');
  const limit = take('grpc_max_message_size', /^[1-9]\d*$/, 'a number of bytes') ?? LARGEST_MESSAGE;
  if ([...headers].some(([name, value]) => name.endsWith('-bin') || /[^ -~]/.test(value)))
    throw invalidConnectionString('A header must be printable ASCII text, under a name that does not end in -bin.');
  if (token) headers.set('authorization', `Bearer ${token}`);

  const address = `${host}:${port}`;
  const local = THIS_MACHINE.test(host);
  const credential = headers.get('authorization');
  const needsEncryption = Boolean(credential) && !local;
  if (needsEncryption && ssl === 'false') throw unencryptedSecret(address);
  return {
    address,
    local,
    encrypted: ssl === 'true' || needsEncryption,
    headers,
    secrets: credential ? [token ?? credential.replace(/^\w+ +(?=\S)/, '')] : [],
    userId,
    userAgent,
    sessionId,
    messageLimit: Math.min(Number(limit), LARGEST_MESSAGE),
  };
}
