// Tree shaking for Immutable.js. It assigns its methods to prototypes, so a bundler keeps them all, and every class.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'acorn';

/** Members that the language reads without naming them. */
const IMPLICIT = ['prototype', 'constructor', '__proto__', 'next'];
/**
 * Members go by name alone. The code that we reach reads these on arrays, on `Math` or on a map's nodes, or else for
 * kinds of input that lib/immutable.ts does not admit. So no collection needs them.
 */
const UNNEEDED =
  /^\.(concat|entrySeq|filter|find|includes|join|map|max|min|slice|splice|to(Indexed|Set)Seq|toString|update)$/;

const isNode = (value) => typeof value?.type === 'string';
const isMemberAssignment = (node) => node?.type === 'AssignmentExpression' && node.left.type === 'MemberExpression';
const classOf = (node) =>
  node.type === 'MemberExpression' ? classOf(node.object) : node.name.replace(/Prototype$/, '');

/** A member's name with a dot before it, or `undefined` for a symbol, which is always kept. */
function memberOf({ computed, property }) {
  if (!computed) return `.${property.name}`;
  if (property.type === 'Literal') return `.${property.value}`;
  return property.name === 'DELETE' ? '.delete' : undefined;
}

/** An assignment is needed once one of its targets is: a member that is read, of a class that is used. */
function assignmentPart(statement) {
  const targets = [];
  for (let node = statement.expression; isMemberAssignment(node); node = node.right) targets.push(node.left);
  return { node: statement, targets, neededBy: targets.map((target) => [classOf(target), memberOf(target)]) };
}

/** The pieces of a statement that may be cut. `neededBy` has the pairs of a class and a member that each keep one. */
function partsOf(node) {
  const { type, expression } = node;
  if (type === 'FunctionDeclaration') return [{ node, neededBy: [[node.id.name]] }];
  if (type === 'VariableDeclaration') {
    const statements = node.declarations[0].init?.callee?.body?.body ?? [];
    const methods = statements.filter((statement) => isMemberAssignment(statement.expression)).map(assignmentPart);
    const name = classOf(node.declarations[0].id);
    return [
      { node, neededBy: node.declarations.flatMap(({ id }) => [[id.name], [classOf(id)]]) },
      ...methods.map((method) => ({ ...method, neededBy: method.neededBy.map(([, member]) => [name, member]) })),
    ];
  }
  if (isMemberAssignment(expression)) return [assignmentPart(node)];
  if (expression?.callee?.name !== 'mixin') return [{ node, neededBy: [[]] }];
  const [{ name }, { properties = [] }] = expression.arguments;
  const methods = properties.map((method) => ({ node: method, neededBy: [[name, `.${method.key.name}`]] }));
  return [{ node, neededBy: [[name]] }, ...methods];
}

/** Adds the variables and the members that a part reads, but for those of the parts inside it. */
function addNames({ node: root, targets = [] }, partNodes, names) {
  const visit = (node) => {
    if (node.type === 'Identifier') names.add(node.name);
    if (node.type === 'MemberExpression' && !targets.includes(node)) names.add(memberOf(node));
    for (const [key, value] of Object.entries(node)) {
      const isLabel = key === 'id' || (!node.computed && (key === 'property' || key === 'key'));
      if (!isLabel) for (const child of [value].flat()) if (isNode(child) && !partNodes.has(child)) visit(child);
    }
  };
  visit(root);
}

/**
 * @param source That of the library's ES module.
 * @param used The exports and the methods that must stay.
 */
function shake(source, used) {
  const { body } = parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  const exported = body.pop().specifiers.filter((specifier) => used.includes(specifier.exported.name));
  const names = new Set([undefined, ...exported.map(({ local }) => local.name)]);
  for (const method of [...used, ...IMPLICIT]) names.add(`.${method}`);

  const unused = new Set(body.flatMap(partsOf));
  const partNodes = new Set([...unused].map(({ node }) => node));
  const isMet = ([owner, member]) =>
    names.has(owner) && names.has(member) && (!UNNEEDED.test(member) || owner.endsWith('Node'));
  for (let count; count !== unused.size;) {
    count = unused.size;
    for (const part of unused) {
      if (!part.neededBy.some(isMet)) continue;
      unused.delete(part);
      addNames(part, partNodes, names);
    }
  }

  let [kept, at] = ['', 0];
  for (const { node } of unused) {
    if (node.start < at) continue;
    kept += source.slice(at, node.start);
    at = node.end + Number(source[node.end] === ',');
  }
  const exports = exported.map(({ start, end }) => source.slice(start, end));
  return `${kept}${source.slice(at, body.at(-1).end)}\nexport { ${exports.join(', ')} };`;
}

/** An esbuild plugin. Left to itself, Node would take the library's CommonJS, which an ES module is slow to import. */
export const shakenImmutable = {
  name: 'shaken-immutable',
  setup(plugin) {
    plugin.onResolve({ filter: /^immutable$/ }, () => ({
      path: resolve('node_modules/immutable/dist/immutable.es.js'),
    }));
    plugin.onLoad({ filter: /immutable\.es\.js$/ }, ({ path }) => {
      const named = readFileSync('lib/immutable.ts', 'utf8').match(/(?<=^ {2})\w+(?=\()|\w+(?=.* from 'immutable')/gm);
      return { contents: shake(readFileSync(path, 'utf8'), named) };
    });
  },
};
