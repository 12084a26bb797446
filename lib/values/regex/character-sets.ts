// Java's character classes, as JS source for the `u` flag.

/** `members` can stand between brackets. A set that brackets cannot express has `source`, which matches one character. */
export type CharacterSet = { readonly members: string; readonly negated?: boolean } | { readonly source: string };

/** Which letters match their other case. */
export type Folding = 'none' | 'ascii' | 'unicode';

export function sourceOf(set: CharacterSet): string {
  if ('source' in set) return set.source;
  return !set.negated && /^\w$/.test(set.members) ? set.members : `[${set.negated ? '^' : ''}${set.members}]`;
}

export function complement(set: CharacterSet): CharacterSet {
  return 'source' in set ? { source: `(?:(?!${set.source})[^])` } : { members: set.members, negated: !set.negated };
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  if (sets.length === 1) return sets[0];
  const plain = sets.flatMap((set) => ('members' in set && !set.negated ? [set.members] : []));
  if (plain.length === sets.length) return { members: plain.join('') };
  return { source: `(?:(?=${sets.map(sourceOf).join('|')})[^])` };
}

export function intersection(left: CharacterSet, right: CharacterSet): CharacterSet {
  return { source: `(?:(?=${sourceOf(left)})${sourceOf(right)})` };
}

function member(code: number): string {
  return /\w/.test(String.fromCodePoint(code)) ? String.fromCodePoint(code) : `\\u{${code.toString(16)}}`;
}

const LAST_CASED = 0x1e943;
let caseGroups: number[][] | undefined;

/** The sets of characters that are one letter in different cases. */
function findCaseGroups(): number[][] {
  const groups = new Map<string, number[]>();
  for (let code = 0; code <= LAST_CASED; code++) {
    const character = String.fromCodePoint(code);
    if (!/\p{Changes_When_Casemapped}/u.test(character)) continue;
    const key = simpleFold(character);
    groups.set(key, [...(groups.get(key) ?? []), code]);
  }
  return [...groups.values()];
}

/** The form in which Java compares two characters regardless of case: one character always stays one. */
export function simpleFold(character: string): string {
  const upper = character.toUpperCase();
  return [...(upper.length === character.length ? upper : character).toLowerCase()][0];
}

export function range(first: number, last: number, folding: Folding): CharacterSet {
  const within = (code: number): boolean => code >= first && code <= last;
  let members = first === last ? member(first) : `${member(first)}-${member(last)}`;
  if (folding === 'unicode') {
    caseGroups ??= findCaseGroups();
    for (const group of caseGroups) if (group.some(within)) members += group.map(member).join('');
  } else if (folding === 'ascii') {
    for (let code = 65; code <= 90; code++)
      if (within(code) || within(code + 32)) members += member(code) + member(code + 32);
  }
  return { members };
}

const CASED = '\\p{Lowercase}\\p{Uppercase}\\p{Lt}';
const BLANK = '\\t\\p{Zs}';
const GRAPHIC = '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}';
const WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}';
const HEX_DIGIT = '\\p{Nd}\\p{Hex_Digit}';

/** Each in ASCII, and with the flag `U`. */
const POSIX = new Map<string, readonly [string, string]>([
  ['Lower', ['a-z', '\\p{Lowercase}']],
  ['Upper', ['A-Z', '\\p{Uppercase}']],
  ['Alpha', ['a-zA-Z', '\\p{Alphabetic}']],
  ['Digit', ['0-9', '\\p{Nd}']],
  ['Alnum', ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}']],
  ['Punct', ['!-\\/:-@\\[-`\\{-~', '\\p{P}']],
  ['Graph', ['!-~', GRAPHIC]],
  ['Print', [' -~', `${GRAPHIC}\\p{Zs}`]],
  ['Blank', [' \\t', BLANK]],
  ['Cntrl', ['\\x00-\\x1f\\x7f', '\\p{Cc}']],
  ['XDigit', ['0-9a-fA-F', HEX_DIGIT]],
  ['Space', [' \\t-\\r', '\\p{White_Space}']],
]);

/** The names that follow `Is`, in upper case and without underscores. */
const PROPERTIES = new Map([
  ...[...POSIX].map(([name, [, members]]): [string, string] => [name.toUpperCase(), members]),
  ...Object.entries({
    ALPHABETIC: '\\p{Alphabetic}',
    ASSIGNED: '\\p{Assigned}',
    CONTROL: '\\p{Cc}',
    HEXDIGIT: HEX_DIGIT,
    IDEOGRAPHIC: '\\p{Ideographic}',
    JOINCONTROL: '\\p{Join_Control}',
    LETTER: '\\p{L}',
    LOWERCASE: '\\p{Lowercase}',
    NONCHARACTERCODEPOINT: '\\p{Noncharacter_Code_Point}',
    PUNCTUATION: '\\p{P}',
    TITLECASE: '\\p{Lt}',
    UPPERCASE: '\\p{Uppercase}',
    WHITESPACE: '\\p{White_Space}',
    WORD,
  }),
]);

const NAMED = new Map(
  Object.entries({
    ASCII: '\\x00-\\x7f',
    L1: '\\x00-\\xff',
    all: '\\p{Any}',
    LD: '\\p{L}\\p{Nd}',
    LC: '\\p{LC}',
    javaLowerCase: '\\p{Lowercase}',
    javaUpperCase: '\\p{Uppercase}',
    javaTitleCase: '\\p{Lt}',
    javaAlphabetic: '\\p{Alphabetic}',
    javaIdeographic: '\\p{Ideographic}',
    javaDigit: '\\p{Nd}',
    javaDefined: '\\p{Assigned}',
    javaLetter: '\\p{L}',
    javaLetterOrDigit: '\\p{L}\\p{Nd}',
    javaSpaceChar: '\\p{Z}',
    javaISOControl: '\\p{Cc}',
    javaMirrored: '\\p{Bidi_Mirrored}',
    javaWhitespace: '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
  }),
);

/** JS knows no Unicode blocks. These are the ones in common use. */
const BLOCKS = new Map(
  Object.entries({
    BASICLATIN: [0, 0x7f],
    LATIN1SUPPLEMENT: [0x80, 0xff],
    LATINEXTENDEDA: [0x100, 0x17f],
    LATINEXTENDEDB: [0x180, 0x24f],
    COMBININGDIACRITICALMARKS: [0x300, 0x36f],
    GREEK: [0x370, 0x3ff],
    GREEKANDCOPTIC: [0x370, 0x3ff],
    CYRILLIC: [0x400, 0x4ff],
    HEBREW: [0x590, 0x5ff],
    ARABIC: [0x600, 0x6ff],
    DEVANAGARI: [0x900, 0x97f],
    THAI: [0xe00, 0xe7f],
    GENERALPUNCTUATION: [0x2000, 0x206f],
    CURRENCYSYMBOLS: [0x20a0, 0x20cf],
    CJKSYMBOLSANDPUNCTUATION: [0x3000, 0x303f],
    HIRAGANA: [0x3040, 0x309f],
    KATAKANA: [0x30a0, 0x30ff],
    CJKUNIFIEDIDEOGRAPHS: [0x4e00, 0x9fff],
    HANGULSYLLABLES: [0xac00, 0xd7af],
    HALFWIDTHANDFULLWIDTHFORMS: [0xff00, 0xffef],
    EMOTICONS: [0x1f600, 0x1f64f],
  }),
);

const WITHOUT_CASE = new Map([
  ['a-z', 'a-zA-Z'],
  ['A-Z', 'a-zA-Z'],
  ['\\p{Lowercase}', CASED],
  ['\\p{Uppercase}', CASED],
  ['\\p{Ll}', '\\p{LC}'],
  ['\\p{Lu}', '\\p{LC}'],
  ['\\p{Lt}', '\\p{LC}'],
]);

function ifKnown(members: string): string | undefined {
  try {
    return new RegExp(members, 'u').source;
  } catch {
    return undefined;
  }
}

function category(name: string): string | undefined {
  return NAMED.get(name) ?? (/^[A-Z][a-z]?$/.test(name) ? ifKnown(`\\p{${name}}`) : undefined);
}

function script(name: string): string | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  return ifKnown(`\\p{Script=${name.toLowerCase().replace(/(?:^|_)./g, (initial) => initial.toUpperCase())}}`);
}

function propertyMembers(name: string, unicode: boolean): string | undefined {
  const [, prefix, rest] = /^(Is|\w+=|)(.*)$/s.exec(name) ?? [];
  if (prefix === 'Is') return PROPERTIES.get(rest.toUpperCase().replaceAll('_', '')) ?? category(rest) ?? script(rest);
  if (/^(sc|script)=/i.test(prefix)) return script(rest);
  if (/^(gc|general_category)=/i.test(prefix)) return category(rest);
  return POSIX.get(name)?.[Number(unicode)] ?? category(name);
}

/** The set `\p{name}`. It is `'unknown block'` for what may be a block that only Java knows. */
export function property(name: string, unicode: boolean, folding: Folding): CharacterSet | 'unknown block' | undefined {
  const block = /^(?:In|blk=|block=)(.*)/.exec(name)?.[1];
  if (block !== undefined) {
    const bounds = BLOCKS.get(block.toUpperCase().replace(/[ _-]/g, ''));
    return bounds ? range(bounds[0], bounds[1], 'none') : 'unknown block';
  }
  const members = propertyMembers(name, unicode);
  if (members === undefined) return undefined;
  return { members: folding === 'none' ? members : (WITHOUT_CASE.get(members) ?? members) };
}

const SHORTHANDS = new Map<string, readonly string[] | undefined>([
  ['d', POSIX.get('Digit')],
  ['s', POSIX.get('Space')],
  ['w', ['a-zA-Z0-9_', WORD]],
  ['h', [`${BLANK}\\u180e`]],
  ['v', ['\\n-\\r\\x85\\u2028\\u2029']],
]);

/** `\d`, `\S` and their kin. */
export function shorthand(letter: string, unicode: boolean): CharacterSet | undefined {
  const members = SHORTHANDS.get(letter.toLowerCase())?.at(unicode ? -1 : 0);
  return members === undefined ? undefined : { members, negated: letter < 'a' };
}
