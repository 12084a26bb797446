// XPath 1.0 over the least DOM that the library needs. As in Spark, names match without regard to namespaces.
import { causedBy } from '../../errors/spark-error.js';
import { invalidXPath, notXml } from '../../errors/xml.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { XmlFault, type XmlNode, isElement, xmlParser } from './parse.js';

const [ELEMENT, ATTRIBUTE, TEXT, COMMENT, DOCUMENT] = [1, 2, 3, 8, 9];
const [PRECEDING, FOLLOWING] = [2, 4];

type NodeList = DomNode[] & { item(index: number): DomNode };

function item(this: readonly DomNode[], index: number): DomNode {
  return this[index];
}

/** An instance of a subclass of Array is several times slower to make. */
function nodeList(): NodeList {
  const nodes = [] as unknown as NodeList;
  nodes.item = item;
  return nodes;
}

class DomNode {
  readonly childNodes = nodeList();
  readonly attributes = nodeList();
  readonly ownerDocument: DomNode;
  readonly localName: string;
  readonly name: string;
  readonly value: string | null;
  readonly ownerElement: DomNode | null;
  readonly previousSibling: DomNode | null = null;
  nextSibling: DomNode | null = null;
  firstChild: DomNode | null = null;
  lastChild: DomNode | null = null;
  private readonly position: number;
  private descendants = 0;

  constructor(
    readonly parentNode: DomNode | null,
    readonly nodeType: number,
    readonly nodeName: string,
    readonly nodeValue: string | null = null,
  ) {
    this.ownerDocument = parentNode?.ownerDocument ?? this;
    this.position = this.ownerDocument.descendants++;
    this.name = nodeName;
    this.localName = nodeName.slice(nodeName.indexOf(':') + 1);
    this.value = nodeValue;
    this.ownerElement = nodeType === ATTRIBUTE ? parentNode : null;
    if (nodeType === ATTRIBUTE) parentNode?.attributes.push(this);
    else if (parentNode) {
      this.previousSibling = parentNode.lastChild;
      if (parentNode.lastChild) parentNode.lastChild.nextSibling = this;
      parentNode.firstChild ??= this;
      parentNode.lastChild = this;
      parentNode.childNodes.push(this);
    }
  }

  compareDocumentPosition(other: DomNode): number {
    return other === this ? 0 : other.position < this.position ? PRECEDING : FOLLOWING;
  }

  /** The library asks only for IDs, which take a DTD, and for namespaced attributes. */
  getAttribute(): null {
    return null;
  }

  getAttributeNS(): null {
    return null;
  }

  getAttributeNodeNS(): null {
    return null;
  }

  append(node: XmlNode): DomNode {
    if (typeof node === 'string') return new DomNode(this, TEXT, '#text', node);
    if (!isElement(node)) return new DomNode(this, COMMENT, '#comment', node.comment);
    const element = new DomNode(this, ELEMENT, node.name);
    for (const [name, value] of node.attributes.toSorted(([left], [right]) => (left < right ? -1 : 1))) {
      if (!/^xmlns(:|$)/.test(name)) new DomNode(element, ATTRIBUTE, name, value);
    }
    for (const child of node.children) element.append(child);
    return element;
  }
}

export interface XPathResult {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
  /** Fails unless the result is a set of nodes. */
  nodeset(): { toArray(): { readonly nodeValue: string | null }[] };
}

interface Library {
  parse(path: string): { evaluate(context: { node: DomNode; namespaces: (prefix: string) => string }): XPathResult };
}

const library = lazyLibrary('xpath', async () => (await import('xpath')).default as unknown as Library);

/** Loads the libraries, and gives the function that evaluates a path on a document. An empty one of either is NULL. */
export function xpathEvaluator<Result>(
  take: (result: XPathResult) => Result,
  nestingLimit: number,
): (xml: string, path: string) => Result | null {
  const [xpath, parse] = [library(), xmlParser(nestingLimit, true)];
  let compiled: ReturnType<Library['parse']> | undefined;
  return (xml, path) => {
    if (xml === '' || path === '') return null;
    const root = parse(xml);
    if (root instanceof XmlFault) throw notXml(xml, root.message);
    const node = new DomNode(null, DOCUMENT, '#document');
    node.append(root);
    try {
      compiled ??= xpath.parse(path);
      return take(compiled.evaluate({ node, namespaces: (prefix) => prefix }));
    } catch (error) {
      throw causedBy(invalidXPath(path, (error as Error).message), error);
    }
  };
}
