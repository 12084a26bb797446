// Writes the body of each loop that follows the comment `@unrolled` several times. V8 does not unroll, and fetches its
// typed arrays anew in each round, which in a light loop takes as long as the work does. The loop must have no `continue`.
// A number after the mark gives the copies: more pay in the lightest loops, and all must be compiled.
import ts from 'typescript';

const MARK = '// @unrolled';
const USUAL_COPIES = 4;

const printer = ts.createPrinter({ removeComments: true });

/** The copies go on the loop's last line, so that all lines keep their numbers. */
export function unrolled(text) {
  if (!text.includes(MARK)) return text;
  const file = ts.createSourceFile('module.ts', text, ts.ScriptTarget.Latest);
  const print = (node) => printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/\s*\n\s*/g, ' ');
  let result = '';
  let done = 0;
  function visit(node) {
    const mark =
      ts.isForStatement(node) && new RegExp(`${MARK}( \\d+)?`).exec(text.slice(node.pos, node.getStart(file)));
    if (!mark) return ts.forEachChild(node, visit);
    const copies = Number(mark[1] ?? USUAL_COPIES);
    const { condition, incrementor, statement } = node;
    const body = print(statement);
    if (/\bcontinue\b/.test(body)) throw new Error(`A loop with continue cannot be unrolled: ${body}`);
    const round = ` ${print(incrementor)}; if (!(${print(condition)})) break; ${body}`;
    result += `${text.slice(done, statement.pos)}{${text.slice(statement.pos, statement.end)}${round.repeat(copies - 1)}}`;
    done = statement.end;
  }
  visit(file);
  return result + text.slice(done);
}
