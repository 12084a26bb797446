// Signed requests to S3, and the XML of their answers.
import { AwsV4Signer } from 'aws4fetch';
import { XMLParser } from 'fast-xml-parser';
import { utf8Text } from '../../bytes.js';
import { pathNotFound, unreadableFile } from '../../errors/files.js';
import { invalidArgument } from '../../errors/general.js';
import { quoteValue, withoutSecrets } from '../../errors/text.js';
import type { Settings } from '../../settings.js';
import { type Reply, Setback, bodyOf, exchange, retrying } from '../remote/exchange.js';
import type { StoreRights } from '../store.js';
import { S3Config, isRegion } from './config.js';

const LARGEST_ANSWER = 2 ** 24;
const PASSING_FAULTS = ['RequestTimeout', 'InternalError', 'SlowDown', 'ConditionalRequestConflict'];
const LISTS = ['Contents', 'CommonPrefixes'];

export interface S3Request {
  readonly method: string;
  /** With its scheme and its bucket. */
  readonly path: string;
  readonly query?: Readonly<Record<string, string>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Uint8Array;
  /** The statuses of failure that the caller deals with. */
  readonly tolerated?: readonly number[];
  /** What a failure is reported of, if not the path. */
  readonly subject?: string;
}

/** The children of the answer's root element. */
export interface S3Document {
  readonly Contents?: readonly Partial<Record<'Key' | 'Size' | 'LastModified' | 'ETag', string>>[];
  readonly CommonPrefixes?: readonly { readonly Prefix?: string }[];
  readonly IsTruncated?: string;
  readonly NextContinuationToken?: string;
  readonly EncodingType?: string;
  readonly UploadId?: string;
  readonly ETag?: string;
  readonly Code?: string;
  readonly Region?: string;
}

export interface S3Answer extends Pick<Reply, 'status' | 'header'> {
  readonly document: S3Document;
}

const parser = new XMLParser({
  parseTagValue: false,
  trimValues: false,
  ignoreDeclaration: true,
  processEntities: false,
  isArray: (name) => LISTS.includes(name),
  tagValueProcessor: (_, text) => text.replace(/&(#x?)?(\w+);/g, characterOf),
});

/** Only XML's own entities are expanded. */
function characterOf(entity: string, kind: string | undefined, name: string): string {
  if (kind) return String.fromCodePoint(parseInt(name, kind === '#x' ? 16 : 10));
  return { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }[name] ?? entity;
}

function documentOf(body: Uint8Array): S3Document {
  try {
    const roots: unknown[] = Object.values(parser.parse(utf8Text(body).trim(), true) as object);
    return roots.find((root) => typeof root === 'object') ?? {};
  } catch {
    return {};
  }
}

export function locationOf(path: string): { root: string; bucket: string; key: string } {
  const [, root, bucket, key = ''] = /^(\w+:\/\/([\w][\w.-]*))(?:\/(.*))?$/s.exec(path) ?? [];
  if (bucket) return { root, bucket, key };
  const shown = quoteValue(withoutSecrets(path));
  throw invalidArgument(`${shown} is not of the form s3://bucket/key. Credentials are given in the settings.`);
}

const escaped = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

async function digestOf(body: Uint8Array = new Uint8Array(0)): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', body as Uint8Array<ArrayBuffer>));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export class S3Client {
  readonly settings: Settings;
  private readonly config: S3Config;
  /** Of the buckets that turned out to be in another region than was set. */
  private readonly regions = new Map<string, string>();
  private readonly signingKeys = new Map<string, ArrayBuffer>();

  constructor(rights: StoreRights) {
    this.settings = rights.settings;
    this.config = new S3Config(rights);
  }

  /** A request whose answer is small, with retries. */
  ask(request: S3Request, signal: AbortSignal, failure = unreadableFile): Promise<S3Answer> {
    const attempt = async (): Promise<S3Answer> => {
      const reply = await this.send(request, signal, failure);
      const document = documentOf(await bodyOf(reply, LARGEST_ANSWER));
      // A long request is answered 200 at once, and may still fail.
      if (reply.status === 200 && document.Code) throw this.faultOf(request, 200, document, true, failure);
      return { status: reply.status, header: reply.header, document };
    };
    return retrying(attempt, { name: request.subject ?? request.path, settings: this.settings, signal, failure });
  }

  /** One attempt. */
  async send(request: S3Request, signal: AbortSignal, failure = unreadableFile, mayMove = true): Promise<Reply> {
    const { method, path, body } = request;
    const { bucket, key } = locationOf(path);
    if (/(^|\/)\.\.?(\/|$)/.test(key)) throw failure(path, "A key with '.' or '..' as a part cannot be put in a URL.");
    const region = this.regions.get(bucket) ?? this.config.region;
    const query = Object.entries(request.query ?? {}).map(([name, value]) => `${name}=${escaped(value)}`);
    const resource = [this.config.bucketUrl(bucket, region), ...key.split('/').map(escaped)].join('/');
    const url = query.length > 0 ? `${resource}?${query.join('&')}` : resource;
    const credentials = await this.config.credentials();
    let headers = { ...request.headers };
    if (credentials) {
      headers['x-amz-content-sha256'] = await digestOf(body);
      const facts = { ...credentials, method, url, headers, region, service: 's3', cache: this.signingKeys };
      headers = Object.fromEntries((await new AwsV4Signer(facts).sign()).headers);
    }
    const reply = await exchange({ url, method, headers, body, signal, isPrivate: true, isRaw: true }, this.settings);
    if (reply.status < 300 || request.tolerated?.includes(reply.status)) return reply;
    const document = documentOf(await bodyOf(reply, LARGEST_ANSWER));
    const actual = reply.header('x-amz-bucket-region') ?? document.Region;
    if (!mayMove || !isRegion(actual) || actual === region)
      throw this.faultOf(request, reply.status, document, credentials !== undefined, failure);
    this.regions.set(bucket, actual);
    return this.send(request, signal, failure, false);
  }

  /** Only the code is shown, as the rest of the answer may repeat the request's token. */
  private faultOf(
    { path, subject = path }: S3Request,
    status: number,
    { Code: given }: S3Document,
    isSigned: boolean,
    failure: typeof unreadableFile,
  ): Error {
    const code = typeof given === 'string' && /^[A-Za-z.]{1,50}$/.test(given) ? given : '';
    if (code === 'NoSuchBucket') return pathNotFound(locationOf(path).root);
    const problem = `The server answered ${status}${code && `, ${code}`}.`;
    if (PASSING_FAULTS.includes(code)) return new Setback(problem);
    const advice = isSigned
      ? 'Check the credentials and what they are allowed.'
      : 'The request had no credentials: see the settings spark.hadoop.fs.s3a.* and the AWS_* variables.';
    return failure(subject, status === 401 || status === 403 ? `${problem} ${advice}` : problem);
  }
}
