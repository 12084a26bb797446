// Where a bucket is, and who asks. Nothing is looked up in files, nor from an instance metadata service.
import { platform } from '#platform';
import { invalidArgument, invalidSetting } from '../../errors/general.js';
import { causedBy } from '../../errors/spark-error.js';
import { withoutSecrets } from '../../errors/text.js';
import type { S3Credentials } from '../../plan/environment.js';
import type { StoreRights } from '../store.js';

const PREFIX = 'spark.hadoop.fs.s3a.';
/** Milliseconds: how long before their end credentials are renewed, and how long those with no end are kept. */
const RENEWAL = 60_000;

const variable = (name: string): string | undefined => platform.variable?.(name)?.trim() || undefined;

export class S3Config {
  private provided?: { readonly credentials: Promise<S3Credentials | undefined>; until: number };

  constructor(private readonly rights: StoreRights) {}

  get region(): string {
    const ofEndpoint = /s3[.-](?:dualstack\.)?([a-z]{2}(-[a-z]+)+-\d)\./.exec(this.endpoint()?.host ?? '')?.[1];
    const given = this.setting('endpoint.region') ?? ofEndpoint;
    const region = given ?? variable('AWS_REGION') ?? variable('AWS_DEFAULT_REGION') ?? 'us-east-1';
    if (!isRegion(region)) throw invalidSetting(`${PREFIX}endpoint.region`, region, 'a region such as eu-west-1');
    return region;
  }

  /** Without a slash at its end. */
  bucketUrl(bucket: string, region: string): string {
    const given = this.endpoint();
    const url = given ?? new URL(`https://s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`);
    const style = this.setting('path.style.access')?.toLowerCase();
    // Amazon prefers the bucket in the host's name. Other services need a DNS entry for that, and all take a path.
    const isInHost = style === 'false' || (style === undefined && /\.amazonaws\.com(\.cn)?$/.test(url.hostname));
    const canBeInHost = /^[a-z\d-]+$/.test(bucket) && !/^(localhost|[\d.]+|\[.*)$/.test(url.hostname);
    const base = url.pathname.replace(/\/$/, '');
    return isInHost && canBeInHost ? `${url.protocol}//${bucket}.${url.host}${base}` : `${url.origin}${base}/${bucket}`;
  }

  /** `undefined` for anonymous requests. */
  async credentials(): Promise<S3Credentials | undefined> {
    if (this.setting('aws.credentials.provider')?.includes('Anonymous')) return undefined;
    const [id, secret] = [this.setting('access.key'), this.setting('secret.key')];
    if (id ?? secret) return checked(`the settings ${PREFIX}*`, id, secret, this.setting('session.token'));
    if (this.rights.credentials) return this.fromFunction();
    const [ownId, ownSecret] = ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY'].map(variable);
    if (ownId ?? ownSecret) return checked('the AWS_* variables', ownId, ownSecret, variable('AWS_SESSION_TOKEN'));
    return undefined;
  }

  private fromFunction(): Promise<S3Credentials | undefined> {
    if (this.provided && Date.now() < this.provided.until) return this.provided.credentials;
    const provided = { credentials: this.askFunction(), until: Date.now() + RENEWAL };
    provided.credentials.then(
      (given) => given?.expiration && (provided.until = Number(given.expiration) - RENEWAL),
      () => (provided.until = 0),
    );
    return (this.provided = provided).credentials;
  }

  private async askFunction(): Promise<S3Credentials | undefined> {
    let given: S3Credentials | undefined;
    try {
      given = await this.rights.credentials?.();
    } catch (error) {
      throw causedBy(invalidArgument("The Session's `credentials` function failed."), error);
    }
    if (given == null) return undefined;
    const { accessKeyId, secretAccessKey, sessionToken, expiration } = given;
    return { ...checked('the `credentials` function', accessKeyId, secretAccessKey, sessionToken), expiration };
  }

  private setting(name: string): string | undefined {
    return this.rights.settings.get(PREFIX + name)?.trim() || undefined;
  }

  private endpoint(): URL | undefined {
    const text = this.setting('endpoint') ?? variable('AWS_ENDPOINT_URL_S3') ?? variable('AWS_ENDPOINT_URL');
    if (text === undefined) return undefined;
    const scheme = this.setting('connection.ssl.enabled')?.toLowerCase() === 'false' ? 'http' : 'https';
    const whole = text.includes('://') ? text : `${scheme}://${text}`;
    if (/^https?:\/\/[^@?#]+$/i.test(whole) && URL.canParse(whole)) return new URL(whole);
    throw invalidSetting(`${PREFIX}endpoint`, withoutSecrets(whole), 'a host, or a URL with no user and no query');
  }
}

export function isRegion(text: string | undefined): text is string {
  return /^[\w-]+$/.test(text ?? '');
}

/** No value is shown, as any may be a secret in the wrong place. */
function checked(origin: string, id: unknown, secret: unknown, token: unknown): S3Credentials {
  const isPlain = (value: unknown): value is string => typeof value === 'string' && /^[ -~]+$/.test(value);
  if (isPlain(id) && typeof secret === 'string' && secret !== '' && (!token || isPlain(token)))
    return { accessKeyId: id, secretAccessKey: secret, sessionToken: token ? (token as string) : undefined };
  throw invalidArgument(`The credentials from ${origin} need an access key and a secret key, each a line of text.`);
}
