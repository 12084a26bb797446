import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';

/** What a message needs of an expression. */
export interface Typed {
  readonly text: string;
  readonly type: DataType;
}

const LONGEST_SHOWN = 200;

/** Replaces the characters that a terminal would act on with `\uXXXX` escapes. */
export function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Users' text made fit for a message: of bounded length, and inert in a terminal. */
export function excerpt(text: string): string {
  return escapeControls(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
}

/** Text without the passwords of the URLs in it, nor the queries of those of HTTP, which may be signed. */
export function withoutSecrets(text: string): string {
  // A URL that is the whole text may have blanks, and the secret key in one of S3 may have slashes.
  if (/^https?:\/\//i.test(text)) return text.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
  if (/^\w+:\/\/[^/]*:.*@/s.test(text)) return text.replace(/\/\/.*@/s, '//');
  return text.replace(/(?<=\w:\/\/)[^\s/?#]*@/g, '').replace(/(\bhttps?:\/\/[^\s?#]*)[?#]\S*/gi, '$1');
}

/** A value's text as a message shows it. */
export function quoteValue(text: string): string {
  return `'${excerpt(text)}'`;
}

/** A name, or the parts of a qualified one. */
export type Name = string | readonly string[];

export const partsOf = (name: Name): readonly string[] => (typeof name === 'string' ? [name] : name);

export function quoteName(name: Name): string {
  return partsOf(name)
    .map((part) => `\`${excerpt(part)}\``)
    .join('.');
}

export function typeList(types: readonly DataType[]): string {
  return excerpt(types.map(sqlName).join(', '));
}
