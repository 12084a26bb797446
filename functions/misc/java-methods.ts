// The static methods of Java's own library that are built in.
import { doubleText, floatText } from '../../lib/values/number/double-text.js';
import { formDecode, formEncode } from '../../lib/values/text/form-encoding.js';
import { randomUuid } from '../../lib/values/text/uuid.js';
import type { StaticMethod } from './static-methods.js';

type Entry = readonly [name: string, method: StaticMethod];
type Kind = StaticMethod['parameters'][number];

const method = (name: string, parameters: readonly Kind[], call: StaticMethod['call']): Entry => [
  `java.${name}`,
  { parameters, call },
];

function fail(problem: string): never {
  throw new Error(problem);
}

function parseInteger(text: string, radix: number, bits: number): bigint {
  const digits = [...text.replace(/^[+-]/, '')].map((digit) => parseInt(digit, radix));
  if (radix < 2 || digits.length === 0 || digits.some(Number.isNaN)) fail(`${text} is no integer`);
  return digits.reduce((sum, digit) => {
    const value = sum * BigInt(radix) + BigInt(text.startsWith('-') ? -digit : digit);
    return BigInt.asIntN(bits, value) === value ? value : fail(`${text} is out of range`);
  }, 0n);
}

function integerMethods(owner: string, parser: string, kind: Kind, bits: number): Entry[] {
  const unsigned = (radix: number) => (value: number | bigint) => BigInt.asUintN(bits, BigInt(value)).toString(radix);
  return [
    ...[parser, 'valueOf'].flatMap((name) => [
      method(`lang.${owner}.${name}`, ['string'], (text: string) => parseInteger(text, 10, bits)),
      method(`lang.${owner}.${name}`, ['string', 'int'], (text: string, radix: number) =>
        parseInteger(text, radix, bits),
      ),
    ]),
    ...['valueOf', 'toString'].map((name) => method(`lang.${owner}.${name}`, [kind], String)),
    method(`lang.${owner}.toString`, [kind, 'int'], (value: bigint, radix: number) =>
      value.toString(radix < 2 || radix > 36 ? 10 : radix),
    ),
    method(`lang.${owner}.toHexString`, [kind], unsigned(16)),
    method(`lang.${owner}.toOctalString`, [kind], unsigned(8)),
    method(`lang.${owner}.toBinaryString`, [kind], unsigned(2)),
    method(`lang.${owner}.toUnsignedString`, [kind], unsigned(10)),
    method(`lang.${owner}.bitCount`, [kind], (value: bigint) => unsigned(2)(value).replaceAll('0', '').length),
    method(`lang.${owner}.signum`, [kind], (value: bigint) => Math.sign(Number(value))),
    method(
      `lang.${owner}.compare`,
      [kind, kind],
      (left: bigint, right: bigint) => Number(left > right) - Number(left < right),
    ),
    ...[owner, 'Math'].flatMap((name) => [
      method(`lang.${name}.max`, [kind, kind], (left: bigint, right: bigint) => (left > right ? left : right)),
      method(`lang.${name}.min`, [kind, kind], (left: bigint, right: bigint) => (left < right ? left : right)),
    ]),
    method('lang.Math.abs', [kind], (value: bigint) => BigInt.asIntN(bits, BigInt(value < 0 ? -value : value))),
    method(
      'lang.Math.floorMod',
      [kind, kind],
      (left: bigint, right: bigint) => ((BigInt(left) % BigInt(right)) + BigInt(right)) % BigInt(right),
    ),
  ];
}

function floatingMethods(kind: Kind, text: (value: number) => string, bits: number): Entry[] {
  const limit = 2n ** BigInt(bits - 1);
  return [
    method('lang.String.valueOf', [kind], text),
    method('lang.Math.abs', [kind], (value: number) => text(Math.abs(value))),
    method('lang.Math.signum', [kind], (value: number) => text(Math.sign(value))),
    ...(['max', 'min'] as const).map((name) =>
      method(`lang.Math.${name}`, [kind, kind], (left: number, right: number) => text(Math[name](left, right))),
    ),
    method('lang.Math.round', [kind], (value: number) =>
      value >= limit ? limit - 1n : value <= -limit ? -limit : BigInt(Math.round(value) || 0),
    ),
  ];
}

function parseUuid(text: string): string {
  if (text.length > 36 || !/^[\da-f]{1,15}(-[\da-f]{1,15}){4}$/i.test(text)) fail(`${text} is no UUID`);
  const parts = text.toLowerCase().split('-');
  return [8, 4, 4, 4, 12].map((width, index) => parts[index].padStart(width, '0').slice(-width)).join('-');
}

function formMethods(name: string, code: (text: string) => string | null): Entry[] {
  const call = (text: string, charset = 'UTF-8'): string =>
    /^utf-?8$/i.test(charset)
      ? (code(text) ?? fail(`${text} has a malformed escape`))
      : fail('only UTF-8 is supported');
  return [method(name, ['string'], call), method(name, ['string', 'string'], call)];
}

const OF_ONE_DOUBLE = [
  'sqrt',
  'cbrt',
  'exp',
  'expm1',
  'log',
  'log10',
  'log1p',
  'floor',
  'ceil',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
] as const;

export function javaMethods(): Entry[] {
  return [
    ...integerMethods('Integer', 'parseInt', 'int', 32),
    ...integerMethods('Long', 'parseLong', 'bigint', 64),
    ...floatingMethods('float', floatText, 32),
    ...floatingMethods('double', doubleText, 64),
    ...OF_ONE_DOUBLE.map((name) =>
      method(`lang.Math.${name}`, ['double'], (value: number) => doubleText(Math[name](value))),
    ),
    ...(['pow', 'atan2', 'hypot'] as const).map((name) =>
      method(`lang.Math.${name}`, ['double', 'double'], (left: number, right: number) =>
        doubleText(Math[name](left, right)),
      ),
    ),
    method('lang.Math.random', [], () => doubleText(Math.random())),
    ...(['boolean', 'tinyint', 'smallint', 'int', 'bigint', 'string'] as const).map((kind) =>
      method('lang.String.valueOf', [kind], String),
    ),
    method('util.UUID.randomUUID', [], randomUuid),
    method('util.UUID.fromString', ['string'], parseUuid),
    ...formMethods('net.URLEncoder.encode', formEncode),
    ...formMethods('net.URLDecoder.decode', formDecode),
  ];
}
