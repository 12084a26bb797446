// The format strings of java.util.Formatter.
import { invalidParameter } from '../../errors/arguments.js';
import { invalidFormat } from '../../errors/patterns.js';
import { excerpt, quoteValue } from '../../errors/text.js';
import type { Exact, Value } from '../value.js';
import { type Specifier, formatFloating, formatInteger } from './printf-numbers.js';
import { TIME_CONVERSIONS, formatTime } from './printf-times.js';

/** How Java sees one argument. */
export interface Printable {
  readonly typeName: string;
  /** The width of an integer, or 0 for anything else. */
  readonly bits: number;
  readonly isFloating: boolean;
  readonly text: (value: NonNullable<Value>) => string;
}

type Piece = (values: readonly Value[]) => string;

/** Before October 1582, Java's formats go by the Julian calendar, which is not supported. */
const FIRST_GREGORIAN_YEAR = Date.UTC(1583, 0, 1);
const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d*)(?:\.(\d+))?([tT]?)([a-zA-Z%])|%|[^%]+/g;

/** The flags that each conversion takes, with `.` for a precision. */
const ALLOWED = new Map(
  Object.entries({
    b: '-.',
    h: '-.',
    s: '-.',
    c: '-',
    d: '-+ 0,(',
    o: '-#0',
    x: '-#0',
    e: '-#+ 0(.',
    f: '-#+ 0,(.',
    g: '-+ 0,(.',
    a: '-#+ 0.',
    t: '-',
    '%': '-',
    n: '',
  }),
);

function isWellFormed({ flags, width, precision, conversion }: Specifier, letter: string): boolean {
  const allowed = ALLOWED.get(conversion);
  const used = [...flags.replace('<', ''), ...(precision === undefined ? [] : ['.'])];
  if (allowed === undefined || /[DOFN]/.test(letter) || !used.every((flag) => allowed.includes(flag))) return false;
  const conflicts = /(.).*\1|\+.* | .*\+|-.*0|0.*-/.test(flags);
  return !conflicts && (width > 0 ? conversion !== 'n' : !/[-0]/.test(flags));
}

/** Gives `undefined` if the conversion does not take the value. */
function convert(specifier: Specifier, timeLetter: string, argument: Printable, value: Value): string | undefined {
  const { conversion, precision } = specifier;
  const { bits } = argument;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (value === null) return 'null'.slice(0, precision);
  switch (conversion) {
    case 's':
      return argument.text(value).slice(0, precision);
    case 'h': {
      if (bits === 0) return undefined;
      const long = BigInt(value as Exact);
      return BigInt.asUintN(32, bits === 64 ? long ^ (long >> 32n) : long)
        .toString(16)
        .slice(0, precision);
    }
    case 'c':
      return bits > 0 && bits < 64 && Number(value) >= 0 && Number(value) <= 0x10ffff
        ? String.fromCodePoint(Number(value))
        : undefined;
    case 't': {
      const date = new Date(bits === 64 ? Number(value) : NaN);
      return date.getTime() >= FIRST_GREGORIAN_YEAR ? formatTime(timeLetter, date) : undefined;
    }
    case 'd':
    case 'o':
    case 'x':
      return bits > 0 ? formatInteger(specifier, value as Exact, bits) : undefined;
    default:
      return argument.isFloating ? formatFloating(specifier, value as number) : undefined;
  }
}

/** @param checkSize Refuses a width, a precision or a result that is too large. */
export function compilePrintf(format: string, args: readonly Printable[], checkSize: (size: number) => void): Piece {
  const fail = (token: string, problem: string): never => {
    throw invalidFormat('PRINTF', format, `has ${quoteValue(token)}, ${problem}`);
  };
  let next = 0;
  let previous = -1;
  const pieces = [...format.matchAll(SPECIFIER)].map(
    ([token, position, flags, width, precision, time, suffix]): Piece => {
      if (!token.startsWith('%')) return () => token;
      if (token === '%') fail(token, 'which starts no conversion: write %% for a percent sign');
      if (position === '0')
        throw invalidParameter('ZERO_INDEX', `The arguments of ${quoteValue(format)} count from 1$, not 0$.`);
      const letter = time || suffix;
      const specifier = {
        flags,
        width: Number(width),
        precision: precision ? Number(precision) : undefined,
        conversion: letter.toLowerCase(),
      };
      if (!isWellFormed(specifier, letter) || (time && !TIME_CONVERSIONS.has(suffix)))
        fail(token, 'which is no valid conversion');
      checkSize(Math.max(specifier.width, specifier.precision ?? 0));
      const padded = (text: string): string =>
        flags.includes('-') ? text.padEnd(specifier.width) : text.padStart(specifier.width);
      if (letter === '%' || letter === 'n') return () => padded(letter === '%' ? '%' : '\n');
      const index = (previous = flags.includes('<') ? previous : position ? Number(position) - 1 : next++);
      const argument = args[index] ?? fail(token, 'for which there is no argument');
      return (values) => {
        const text =
          convert(specifier, suffix, argument, values[index]) ??
          fail(token, `which cannot write this ${excerpt(argument.typeName)}`);
        return padded(letter === specifier.conversion ? text : text.toUpperCase());
      };
    },
  );
  return (values) => {
    let text = '';
    for (const piece of pieces) checkSize((text += piece(values)).length);
    return text;
  };
}
