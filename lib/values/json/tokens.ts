// The names that the JSON tokenizer shares with its readers. They are enums because the build inlines those.

/** What a token is. Each is a bit, so that a mask can ask for several. */
export const enum Kind {
  Null = 1,
  False = 2,
  True = 4,
  /** It fits a BIGINT. */
  Integer = 8,
  LongInteger = 16,
  /** Any other number, NaN and the infinities included. */
  Fraction = 32,
  EmptyString = 64,
  /** Its bytes between the quotes are its value. */
  PlainString = 128,
  EscapedString = 256,
  Array = 512,
  Object = 1024,
  BareKey = 2048,
  /** Any of the three. */
  String = 448,
  /** An array or an object. */
  Container = 1536,
  Any = 4095,
}

/** A token is so many cells of the tape, and goes by the index of its first, which has its kind. */
export const enum Cell {
  /** Where its bytes start, quotes and brackets included. */
  Start = 1,
  End = 2,
  /** The label of its guide. */
  Label = 3,
  /** The token after it and all that it contains. */
  Next = 4,
  Count = 5,
}

export const enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Quote = 34,
  Apostrophe = 39,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  LetterE = 101,
  LetterU = 117,
  OpenBrace = 123,
  CloseBrace = 125,
}
