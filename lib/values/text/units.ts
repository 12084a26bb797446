// Text made of UTF-16 units in one step. Adding characters one by one is slower, and leaves a large node for each.

/** A call takes only so many arguments. */
const UNITS_PER_CALL = 4096;

/** Text of any `length`. `unitAt` is called for each index in turn. */
export function buildText(length: number, unitAt: (index: number) => number): string {
  let text = '';
  for (let start = 0; start < length; start += UNITS_PER_CALL) {
    const units = new Array<number>(Math.min(UNITS_PER_CALL, length - start));
    for (let index = 0; index < units.length; index++) units[index] = unitAt(start + index);
    text += String.fromCharCode.apply(null, units);
  }
  return text;
}
