/** The bytes that hexadecimal digits stand for, or `null` if the text has another character. An odd count gets a 0 first. */
export function bytesOfHex(text: string): Uint8Array | null {
  if (/[^\da-f]/i.test(text)) return null;
  const digits = text.length % 2 === 0 ? text : `0${text}`;
  return Uint8Array.from({ length: digits.length / 2 }, (_, index) =>
    parseInt(digits.slice(2 * index, 2 * index + 2), 16),
  );
}
