/** Lines that repeat and vary enough to take every path of a decoder. The files in `files` hold the first 4,000. */
export function sampleText(lines) {
  let state = 1;
  const next = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const line = (_, id) =>
    `${id},${['ash', 'elm', 'ölbaum'][next(3)]},${'x'.repeat(next(9) ? next(4) : next(600))}${next(99)}\n`;
  return `id,tree,note\n${Array.from({ length: lines }, line).join('')}`;
}
