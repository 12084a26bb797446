// URIs by the grammar of java.net.URI (RFC 2396), which is far stricter than the WHATWG's `URL`.

/** The parts are as they were written: nothing is decoded. */
export interface Uri {
  readonly scheme?: string;
  readonly authority?: string;
  readonly userInfo?: string;
  readonly host?: string;
  readonly path?: string;
  readonly query?: string;
  readonly fragment?: string;
}

const PARTS = /^(?:([^:/?#]*):)?((?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?)(?:#([^#]*))?$/;
const FORBIDDEN = /[\p{Cc}\p{Z}"<>\\^`{|}]/u;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const BRACKET = /[[\]]/;
const SERVER = /^(?:([^@[\]]*)@)?(\[[^\]]*\]|[^:@[\]]+)(?::(\d*))?$/;
/** A label of a host's name has letters, digits and dashes, is not empty, and has no dash at either end. */
const BAD_LABEL = /[^a-z\d.-]|^[.-]|\.[.-]|-\.|[.-]$|^$/i;
const LARGEST_PORT = 2 ** 31 - 1;

function isIpv4(text: string): boolean {
  return /^\d+(\.\d+){3}$/.test(text) && text.split('.').every((byte) => Number(byte) <= 255);
}

function isIpv6(text: string): boolean {
  const address = text.replace(/%[\w.]+$/, '');
  const last = address.slice(address.lastIndexOf(':') + 1);
  const halves = (isIpv4(last) ? `${address.slice(0, -last.length)}0:0` : address).split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

function isHost(host: string): boolean {
  if (host.startsWith('[')) return isIpv6(host.slice(1, -1));
  const name = host.endsWith('.') ? host.slice(0, -1) : host;
  const lastDot = name.lastIndexOf('.');
  return (!BAD_LABEL.test(name) && (lastDot < 0 || /[a-z]/i.test(name[lastDot + 1]))) || isIpv4(host);
}

/** An authority that names no server is still valid, unless it has brackets. It then has no host. */
function parseServer(authority: string): Pick<Uri, 'userInfo' | 'host'> | null {
  const [, userInfo, host, port] = (SERVER.exec(authority) ?? []) as (string | undefined)[];
  if (host && isHost(host) && Number(port ?? 0) <= LARGEST_PORT)
    return BAD_ESCAPE.test(userInfo ?? '') ? null : { userInfo, host };
  return BRACKET.test(authority) || BAD_ESCAPE.test(authority) ? null : {};
}

export function parseUri(text: string): Uri | null {
  const parts: (string | undefined)[] | null = FORBIDDEN.test(text) ? null : PARTS.exec(text);
  if (!parts) return null;
  const [, scheme, specific = '', authority, path = '', query, fragment] = parts;
  if (BAD_ESCAPE.test(fragment ?? '')) return null;
  if (scheme !== undefined) {
    if (!/^[a-z][a-z\d+.-]*$/i.test(scheme) || specific === '') return null;
    if (!specific.startsWith('/')) return BAD_ESCAPE.test(specific) ? null : { scheme, fragment };
  }
  if (BRACKET.test(path) || BAD_ESCAPE.test(path) || BAD_ESCAPE.test(query ?? '')) return null;
  if (specific === '//' && fragment === undefined) return null;
  const server = authority ? parseServer(authority) : {};
  return (
    server && {
      scheme,
      authority: authority || undefined,
      userInfo: server.userInfo,
      host: server.host,
      path,
      query,
      fragment,
    }
  );
}
