/** Text with each digit of the basic plane as its ASCII twin. Unicode has each script's ten in a row. */
export function withAsciiDigits(text: string): string {
  return text.replace(/[\u0100-\uffff]/g, (character) => {
    let run = 0;
    while (/\p{Nd}/u.test(String.fromCharCode(character.charCodeAt(0) - run))) run++;
    return run === 0 ? character : String(run - 1);
  });
}
