// How a file's bytes divide into records and cells.
import { invalidOption } from '../../errors/files.js';
import type { FormatOptions } from '../options.js';

const STRAY_QUOTES = [
  'STOP_AT_DELIMITER',
  'STOP_AT_CLOSING_QUOTE',
  'BACK_TO_DELIMITER',
  'SKIP_VALUE',
  'RAISE_ERROR',
] as const;

/** `quote`, `escape` and `comment` are one character, or empty for none. */
export interface Dialect {
  readonly separator: string;
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  /** Without it, LF, CRLF and CR all end a line. */
  readonly lineSeparator: string | undefined;
  /** Whether a line break inside quotes is part of the cell. */
  readonly multiLine: boolean;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
  /** What a quote that neither is escaped nor ends its cell means. `STRICT` calls it damage unless it is harmless. */
  readonly strayQuotes: (typeof STRAY_QUOTES)[number] | 'STRICT';
  /** Whether `""` is NULL. */
  readonly emptyIsNull: boolean;
}

const SEPARATOR_ESCAPES: Record<string, string> = { t: '\t', r: '\r', b: '\b', f: '\f', u0000: '\0' };

export function givenSeparator(options: FormatOptions): string | undefined {
  const text = options.text('sep') ?? options.text('delimiter');
  if (text === undefined) return undefined;
  const invalid = (): Error => invalidOption('sep', text, 'one or more characters, with \\t for a tab and \\\\ for \\');
  if (text === '') throw invalid();
  return text.replace(/\\(u0000|.?)/gs, (_, name: string) => {
    const character = /^["'\\]$/.test(name) ? name : SEPARATOR_ESCAPES[name];
    if (character === undefined) throw invalid();
    return character;
  });
}

function character(options: FormatOptions, name: string): string | undefined {
  const text = options.text(name);
  if (text !== undefined && (text.length > 1 || /\p{Cs}/u.test(text))) throw invalidOption(name, text, 'one character');
  return text === '\0' ? '' : text;
}

/** The options that were given, over Spark's defaults or over RFC 4180's. */
export function dialectOf(options: FormatOptions, sparkDefaults: boolean): Dialect {
  const quote = character(options, 'quote') ?? '"';
  return {
    separator: givenSeparator(options) ?? ',',
    quote,
    escape: character(options, 'escape') ?? (sparkDefaults ? '\\' : quote),
    comment: character(options, 'comment') ?? '',
    lineSeparator: options.lineSeparator(),
    multiLine: options.flag('multiLine') ?? !sparkDefaults,
    trimStart: options.flag('ignoreLeadingWhiteSpace') ?? false,
    trimEnd: options.flag('ignoreTrailingWhiteSpace') ?? false,
    strayQuotes: options.choice('unescapedQuoteHandling', STRAY_QUOTES) ?? (sparkDefaults ? STRAY_QUOTES[0] : 'STRICT'),
    emptyIsNull: (options.has('nullValue') ? options.list('nullValue') : ['']).includes(
      options.text('emptyValue') ?? '',
    ),
  };
}
