import { condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue } from './text.js';

/** `problem` is a whole sentence. It never quotes the string, which may hold a token. */
export const invalidConnectionString = condition(
  'INVALID_CONNECT_URL',
  (problem: string) => `${problem} A connection string looks like sc://host:15002/;name=value;name=value.`,
);

export const unencryptedSecret = condition(
  'INVALID_CONNECT_URL.UNENCRYPTED_TOKEN',
  (address: string) => `A token would travel to ${address} unencrypted. Set use_ssl=true.`,
);

export const serverUnreachable = condition(
  'CONNECT_FAILED.UNREACHABLE',
  (address: string, reason: string) => `No Spark Connect server answers at ${address}: ${reason}`,
);

export const accessRefused = condition(
  'CONNECT_FAILED.ACCESS_REFUSED',
  (address: string, reason: string) => `The server at ${address} refused access. Check the token. It said: ${reason}`,
);

export const serverFailed = condition(
  'CONNECT_FAILED.SERVER_ERROR',
  (address: string, reason: string) => `The server at ${address} failed: ${reason}`,
);

export const serverTooOld = condition(
  'CONNECT_FAILED.SERVER_TOO_OLD',
  (address: string, version: string) =>
    `The server at ${address} runs Spark ${excerpt(version)}. It must be 4.0 or later.`,
);

export const unreadRequest = condition(
  'CONNECT_FAILED.UNREAD_REQUEST',
  (address: string) =>
    `The server at ${address} could not take the request. If the query has hundreds of steps, shorten it with ` +
    "withColumns() or localCheckpoint(). The server's log has the cause.",
);

export const brokenProtocol = condition(
  'CONNECT_FAILED.INVALID_RESPONSE',
  (what: string) => `The server's answer cannot be trusted: ${what}.`,
);

export const sessionLost = condition(
  'INVALID_HANDLE.SESSION_CHANGED',
  (address: string) => `The server at ${address} has lost this session, with its views and settings. Connect again.`,
);

export const sessionClosed = condition('NO_ACTIVE_SESSION', () => 'This session was closed. Connect again.');

export const remoteUserFunction = condition(
  'UNSUPPORTED_FEATURE.REMOTE_JS_FUNCTION',
  (name: string) =>
    `The JS function ${quoteName(name)} cannot run on a Spark server. Write it with built-in functions or as a SQL ` +
    'function (CREATE TEMPORARY FUNCTION … RETURN …), or collect the rows and apply it here.',
);

export const undetectedOptions = condition(
  'READER_OPTIONS_REQUIRED',
  (path: string, advice: string) =>
    `A Spark server detects nothing about files, and would read another table from ${quoteValue(path)} than ` +
    `flintframe does in-process. ${advice}, or set flintframe.files.sparkDefaults to accept Spark's reading.`,
);
