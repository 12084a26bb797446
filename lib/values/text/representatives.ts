const BLOCK_SIZE = 1024;

/** The first index below `count` for which `isBefore` fails. */
function partitionPoint(count: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Maps each text to the first one seen that compares equal to it. `Intl.Collator` has no sort keys to hash, so the
 * texts are kept in order, in blocks that keep an insertion cheap.
 */
export function createRepresentatives(compare: (left: string, right: string) => number): (text: string) => string {
  const known = new Map<string, string>();
  const blocks: string[][] = [[]];

  function findOrInsert(text: string): string {
    const index = partitionPoint(blocks.length - 1, (at) => compare(blocks[at + 1][0], text) <= 0);
    const block = blocks[index];
    const place = partitionPoint(block.length, (at) => compare(block[at], text) < 0);
    if (place < block.length && compare(block[place], text) === 0) return block[place];
    block.splice(place, 0, text);
    if (block.length > BLOCK_SIZE) blocks.splice(index + 1, 0, block.splice(BLOCK_SIZE / 2));
    return text;
  }

  return (text) => {
    let representative = known.get(text);
    if (representative === undefined) known.set(text, (representative = findOrInsert(text)));
    return representative;
  };
}
