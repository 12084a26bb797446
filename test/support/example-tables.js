// The tables of examples in the guides. The last heading of such a table is a SQL expression, and its cells are the
// results. Each other heading in backticks is a variable of that expression.
const ROW = /^\|.*\|$/;
const cellsOf = (line) =>
  line
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim());
const codeIn = (cell) => /^`(.*)`$/.exec(cell)?.[1];

/** A variable called `number` is a number, and any other is text. */
const literalOf = (name, value) => (name === 'number' ? value : JSON.stringify(value));

/** Each row of each table: its line's index, its query, and the result that it shows. */
export function tableExamples(markdown) {
  const lines = markdown.split('\n');
  let headings;
  return lines.flatMap((line, index) => {
    if (!ROW.test(line)) headings = undefined;
    else if (!headings) headings = cellsOf(line).map(codeIn);
    else if (headings.at(-1)?.includes('(') && !line.includes('---')) {
      const cells = cellsOf(line);
      const bound = (name) => (headings.includes(name) ? literalOf(name, codeIn(cells[headings.indexOf(name)])) : name);
      return [{ index, sql: `SELECT ${headings.at(-1).replace(/\w+/g, bound)}`, shown: cells.at(-1) }];
    }
    return [];
  });
}

/** An answer, with `rows` or an `error`, as a cell shows it. */
export function resultCell({ rows, error }) {
  if (error) return 'Fails';
  const [[value]] = rows;
  return value === null ? 'NULL' : `\`${value.replace(/^ +| +$/g, (spaces) => '␣'.repeat(spaces.length))}\``;
}

/** The text with the answers to its `tableExamples` in their cells. */
export function withResults(markdown, answers) {
  const lines = markdown.split('\n');
  tableExamples(markdown).forEach(({ index }, at) => {
    lines[index] = lines[index].replace(/[^|]*\|$/, () => ` ${resultCell(answers[at])} |`);
  });
  return lines.join('\n');
}
