// XML text to a tree. No DTD is read, so the only entities are XML's own five and numeric references.
import { limitExceeded } from '../../errors/general.js';
import { SparkError } from '../../errors/spark-error.js';
import { excerpt } from '../../errors/text.js';
import { lazyLibrary } from '../../platform/lazy-library.js';

const library = lazyLibrary('fast-xml-parser', () => import('fast-xml-parser'));

export interface XmlElement {
  readonly name: string;
  readonly attributes: readonly (readonly [name: string, value: string])[];
  /** Neighbouring text and CDATA sections are one string. */
  readonly children: readonly XmlNode[];
}

export type XmlNode = XmlElement | string | { readonly comment: string };

export class XmlFault extends Error {
  get problem(): string {
    return `The XML is malformed: ${excerpt(this.message)}.`;
  }
}

export function isElement(node: XmlNode): node is XmlElement {
  return typeof node !== 'string' && 'name' in node;
}

/** The library's node: one key for its name or kind, and perhaps `:@` for its attributes. */
type Parsed = Readonly<Record<string, unknown>>;

/** Goes before each name, since the library refuses or renames those that JS objects have, such as `constructor`. */
const MARK = '~';
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const PROLOG_PART = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>/y;
/** A comment, CDATA section, instruction or tag. Group 1 is the slash of an end tag, and group 2 a tag's name. */
export const MARKUP =
  /<(?:!--[^]*?-->|!\[CDATA\[[^]*?\]\]>|\?[^]*?\?>|(\/?)([^\s<>/!?"']+)(?=[\s/>])(?:[^<>"']|"[^<"]*"|'[^<']*')*>)/y;

/** Without references, and with only plain tags of up to one attribute, `elementEnd` has checked all there is. */
const NEEDS_VALIDATION = /&|<(?![A-Za-z_][\w.-]*(?: [A-Za-z_][\w.-]*="[^"<>]*")?\/?>|\/[A-Za-z_][\w.-]*>)/;

function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(#\d+|#x[\da-fA-F]+|\w+);)?/g, (reference, name: string | undefined = '') => {
    const code = name.startsWith('#') ? Number(`0${name.slice(1)}`) : 0;
    const allowed = code >= 32 ? code <= 0x10ffff : code === 9 || code === 10 || code === 13;
    const character = allowed ? String.fromCodePoint(code) : ENTITIES.get(name);
    if (character === undefined) throw new XmlFault(`${reference} is not one of XML's own entities`);
    return character;
  });
}

function nodesOf(parsed: readonly Parsed[]): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (const node of parsed) {
    const [key] = Object.keys(node);
    if (key.startsWith(MARK)) {
      const attributes = Object.entries((node[':@'] ?? {}) as Record<string, string>).map(
        ([name, value]) => [name.slice(1), unescaped(value.replace(/[\t\n]/g, ' '))] as const,
      );
      nodes.push({ name: key.slice(1), attributes, children: nodesOf(node[key] as Parsed[]) });
      continue;
    }
    const text = key === '#text' ? unescaped(node[key] as string) : ((node[key] as Parsed[])[0]['#text'] as string);
    const last = nodes.at(-1);
    if (key === '#comment') nodes.push({ comment: text });
    else if (typeof last === 'string') nodes[nodes.length - 1] = last + text;
    else if (text !== '') nodes.push(text);
  }
  return nodes;
}

/** Passes over blanks, comments, instructions and a DOCTYPE. */
export function prologEnd(text: string, from: number): number {
  let at = from;
  for (PROLOG_PART.lastIndex = at; PROLOG_PART.test(text);) at = PROLOG_PART.lastIndex;
  return at;
}

/** Where the element at `start` ends. The library forgives tags that do not match, so they are checked here. */
function elementEnd(text: string, start: number, nestingLimit: number): number {
  const open: string[] = [];
  for (let at = start; at >= 0; at = text.indexOf('<', MARKUP.lastIndex)) {
    MARKUP.lastIndex = at;
    const match: readonly (string | undefined)[] | null = MARKUP.exec(text);
    if (!match) throw new XmlFault(`expected a tag at character ${at + 1}`);
    const [tag = '', slash, name] = match;
    if (slash === '/') {
      if (open.pop() !== name) throw new XmlFault(`${tag} does not end the element that is open`);
    } else if (name !== undefined && !tag.endsWith('/>') && open.push(name) > nestingLimit) {
      throw limitExceeded('The nesting of an XML element', nestingLimit, 'flintframe.limit.nesting');
    }
    if (open.length === 0) return MARKUP.lastIndex;
  }
  throw new XmlFault(`<${open[open.length - 1]}> has no end tag`);
}

/**
 * Loads the library, and gives the function that reads a document's root element.
 * @param whole Whether it is a fault for anything but comments to follow the root.
 */
export function xmlParser(nestingLimit: number, whole = false): (text: string) => XmlElement | XmlFault {
  const { XMLParser, XMLValidator } = library();
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    ignorePiTags: true,
    attributeNamePrefix: MARK,
    transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
    cdataPropName: '#cdata',
    commentPropName: '#comment',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: Infinity,
    jPath: false,
  });
  return (text) => {
    try {
      const start = prologEnd(text, 0);
      const end = elementEnd(text, start, nestingLimit);
      if (whole && prologEnd(text, end) < text.length) return new XmlFault('text follows the root element');
      const source = text.slice(start, end);
      const verdict = !NEEDS_VALIDATION.test(source) || XMLValidator.validate(source);
      if (verdict !== true) return new XmlFault(verdict.err.msg.replace(/\.$/, ''));
      return nodesOf(parser.parse(source) as Parsed[]).find(isElement) ?? new XmlFault('there is no element');
    } catch (error) {
      if (error instanceof SparkError) throw error;
      return new XmlFault((error as Error).message);
    }
  };
}
