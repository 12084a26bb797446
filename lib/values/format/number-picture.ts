// The formats of `to_number` and `to_char`, such as `S$9,999.00`.
import { invalidFormat } from '../../errors/patterns.js';
import { exactOfDigits, negate } from '../exact.js';
import { splitText } from '../text/search.js';
import type { Exact } from '../value.js';
import { digitsOfExact, fractionPart, wholePart } from './digits.js';

export interface NumberPicture {
  /** `S`, `MI` or nothing. */
  readonly leading: string;
  readonly dollar: boolean;
  /** The groups of digits before the point. One that starts with 0 needs all its digits. */
  readonly groups: readonly string[];
  readonly point: boolean;
  /** `S`, `MI`, `PR` or nothing. */
  readonly trailing: string;
  readonly precision: number;
  readonly scale: number;
}

const PICTURE = /^(S|MI|)(\$?)([09,]*)(\.?)([09]*)(S|MI|PR|)$/;

/** In the order in which Spark looks for them. */
const FAULTS: readonly (readonly [RegExp, string, string])[] = [
  [/^$/, 'EMPTY', 'is empty'],
  [/^[^09,]*$/, 'WRONG_NUM_DIGIT', 'has no digit: use 0 or 9'],
  [/^[^$09,]*[09,][^$]*\$/, 'CUR_MUST_BEFORE_DIGIT', 'has its $ after a digit'],
  [/^[^$.]*\.[^$]*\$/, 'CUR_MUST_BEFORE_DEC', 'has its $ after the point'],
  [/^[^.]*(?:(?<![09]),|,(?![09]))/, 'CONT_THOUSANDS_SEPS', 'has a thousands separator that is not between digits'],
  [/^[^.]*\..*,/s, 'THOUSANDS_SEPS_MUST_BEFORE_DEC', 'has a thousands separator after the point'],
  [/(\.|S|MI|\$|PR).*\1/s, 'WRONG_NUM_TOKEN', 'repeats a point, a sign or a $'],
];

export function parsePicture(format: string): NumberPicture {
  const plain = format.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const fault = FAULTS.find(([test]) => test.test(plain));
  if (fault) throw invalidFormat(fault[1], format, fault[2]);
  const parts = PICTURE.exec(plain);
  if (!parts)
    throw invalidFormat('UNEXPECTED_TOKEN', format, 'is not of the form [S|MI] [$] digits [. digits] [S|MI|PR]');
  const [, leading, dollar, whole, point, fraction, trailing] = parts;
  const groups = whole === '' ? [] : whole.split(',');
  const scale = fraction.length;
  return {
    leading,
    dollar: dollar !== '',
    groups,
    point: point !== '',
    trailing,
    precision: groups.join('').length + scale,
    scale,
  };
}

/** Gives the unscaled value of a text, or `null` if it does not fit the picture. */
export function pictureReader({
  leading,
  dollar,
  groups,
  point,
  trailing,
  scale,
}: NumberPicture): (text: string) => Exact | null {
  const sign = (kind: string): string =>
    kind === 'S' ? '([+-]?)' : kind === 'MI' ? '(-?)' : kind === 'PR' ? '(>?)' : '()';
  const digits = (present: boolean): string => (present ? '([\\d,\\s]*)(?![\\d,\\s])' : '()');
  const shape = new RegExp(
    `^(${trailing === 'PR' ? '<?' : ''})${sign(leading)}${dollar ? '(?:\\$|$)' : ''}${digits(groups.length > 0)}(${point ? '\\.?' : ''})${digits(scale > 0)}${sign(trailing)}$`,
  );
  return (text) => {
    const parts = shape.exec(text);
    if (!parts) return null;
    const [, opening, before, wholeText, foundPoint, fractionText, after] = /\s/.test(text)
      ? parts.map((part) => part.replace(/\s/g, ''))
      : parts;

    const given = splitText(wholeText, ',');
    const fits = (group: string, index: number): boolean => {
      const count = given[index - groups.length + given.length]?.length ?? 0;
      return group.startsWith('0') ? count === group.length : count <= group.length;
    };
    if (given.length > Math.max(1, groups.length) || !groups.every(fits) || (opening === '<') !== (after === '>'))
      return null;
    const whole = given.reduce((digits, group) => digits + group);
    const fitsFraction = fractionText.length <= (foundPoint ? scale : 0) && !fractionText.includes(',');
    // With no digit at all, Spark reads 0 if the picture has decimals.
    if (!fitsFraction || (whole === '' && scale === 0)) return null;
    const unscaled = exactOfDigits(whole + fractionText.padEnd(scale, '0'));
    return (before === '-') !== (after === '-' || after === '>') ? negate(unscaled) : unscaled;
  };
}

/** Blanks go before the signs, so that those stay next to the digits. */
function withBlank(text: string): string {
  return text.replace(/[<+-]*$/, ' $&');
}

function withTrailingSign(text: string, sign: string): string {
  return text.replace(/\.$/, ' ').replace(/ *$/, (blanks) => sign + blanks);
}

/** A number that has more digits than the picture, on either side of the point, is written as `#`. */
export function writePicture(picture: NumberPicture, unscaled: Exact, valueScale: number): string {
  const { leading, groups, trailing, scale } = picture;
  const number = digitsOfExact(unscaled, valueScale);
  const width = picture.precision - scale;
  const overflows = wholePart(number).length > width || fractionPart(number).length > scale;
  const whole = overflows ? '#'.repeat(width) : wholePart(number).padStart(width);
  const isNegative = unscaled < 0;
  let text = isNegative && trailing === 'PR' ? '<' : '';
  if (leading) text += isNegative ? '-' : leading === 'S' ? '+' : ' ';
  if (picture.dollar) text += '$';
  let at = 0;
  for (const group of groups) {
    if (at > 0) text = /\d$/.test(text) ? `${text},` : withBlank(text);
    for (const digit of whole.slice(at, (at += group.length))) {
      text = digit !== ' ' ? text + digit : group.startsWith('0') ? `${text}0` : withBlank(text);
    }
  }
  if (picture.point)
    text = `${text.replace(/ $/, '0')}.${overflows ? '#'.repeat(scale) : fractionPart(number).padEnd(scale, '0')}`;
  if (trailing === 'S') text = withTrailingSign(text, isNegative ? '-' : '+');
  else if (trailing === 'MI') text = isNegative ? withTrailingSign(text, '-') : `${text} `;
  else if (trailing === 'PR') text = isNegative ? withTrailingSign(text, '>') : `${text}  `;
  return text.replace(/\.(?= *$)/, ' ');
}
