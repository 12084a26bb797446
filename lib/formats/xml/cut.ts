// Finds the elements of a file that are rows, at any depth, without holding more than one.
import type { Cutter, RecordSink } from './records.js';
import { MARKUP, type XmlElement, XmlFault, prologEnd } from './parse.js';

/** @param reportsTruncation Whether it is damage for the file to end inside an element. */
export function xmlCutter(
  sink: RecordSink<XmlElement>,
  rowTag: string,
  parse: (text: string) => XmlElement | XmlFault,
  reportsTruncation: boolean,
): Cutter {
  /** Of the elements around the rows. */
  let outerDepth = 0;
  return (text, isLast) => {
    let [used, rowStart, rowDepth] = [0, 0, 0];
    let next: number;
    for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', next)) {
      MARKUP.lastIndex = at;
      const match: readonly (string | undefined)[] | null = MARKUP.exec(text);
      next = match ? MARKUP.lastIndex : prologEnd(text, at);
      if (next === at) {
        if (!isLast && (/[!?]/.test(text.charAt(at + 1)) || !text.includes('<', at + 1)))
          return rowDepth > 0 ? rowStart : at;
        next++;
        continue;
      }
      const [tag = '', slash, name] = match ?? [];
      const change = name === undefined || tag.endsWith('/>') ? 0 : slash ? -1 : 1;
      if (name === rowTag && rowDepth + change >= 0) {
        if (rowDepth === 0) rowStart = at;
        rowDepth += change;
        if (rowDepth === 0) {
          const element = parse(text.slice(rowStart, next));
          if (element instanceof XmlFault) sink.damaged({ problem: element.problem }, rowStart, next);
          else sink.record(element, rowStart, next);
        }
      } else if (rowDepth === 0) outerDepth += change;
      if (rowDepth === 0) used = next;
    }
    if (isLast && reportsTruncation && (rowDepth > 0 || outerDepth > 0)) {
      sink.damaged({ problem: 'The file ends inside an element.' }, rowDepth > 0 ? rowStart : used, text.length);
    }
    return rowDepth > 0 ? rowStart : text.length;
  };
}
