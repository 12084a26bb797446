// What the pages of the reference are made with.
import { JSX } from 'typedoc';

/** An element. Its text is escaped when the page is written. */
export const h = (tag, attributes, ...children) =>
  JSX.createElement(tag, typeof attributes === 'string' ? { class: attributes } : attributes, ...children);

/** Wherever a comment uses one of these terms, it links to the guide of that title. */
const GUIDE_OF_TERM = new Map([
  ['datetime pattern', 'Datetime patterns'],
  ['number format', 'Number formats'],
  ['JSON path', 'JSON paths'],
  ...['CSV', 'JSON', 'XML'].flatMap((format) => ['reader', 'writer'].map((role) => [`${format} ${role}`, 'Files'])),
]);
const LINKED = new RegExp(`(\\{@link \\w+\\}|${[...GUIDE_OF_TERM.keys()].join('|')})`);

export const functionsOf = (project) => project.getChildByName(['flintframe', 'functions']);

/** The declaration of a function, which for `col` and its kin is at the top level. */
export function functionNamed(project, name) {
  const reflection = functionsOf(project).children.find((child) => child.name === name);
  return reflection.isReference() ? reflection.getTargetReflectionDeep() : reflection;
}

export function documentTitled(owner, title) {
  const document = owner.documents.find(({ name }) => name === title);
  if (!document) throw new Error(`No page is titled "${title}".`);
  return document;
}

/** In the order of the README's table. */
export function guidesOf(project) {
  const { readme, documents, files } = project;
  const linked = readme.map(({ kind, target }) => kind === 'relative-link' && files.resolve(target, project));
  const place = (guide) => (linked.includes(guide) ? linked.lastIndexOf(guide) : linked.length);
  return documents.toSorted((left, right) => place(left) - place(right));
}

/** A comment's text as TypeDoc's parts, with its links resolved. */
export function partsOf(project, text) {
  return text.split(LINKED).map((piece, index) => {
    if (index % 2 === 0) return { kind: 'text', text: piece };
    const name = /^\{@link (\w+)/.exec(piece)?.[1];
    return name
      ? { kind: 'inline-tag', tag: '@linkcode', text: name, target: functionNamed(project, name) }
      : { kind: 'inline-tag', tag: '@link', text: piece, target: documentTitled(project, GUIDE_OF_TERM.get(piece)) };
  });
}

export const prose = (context, text) =>
  h(JSX.Raw, { html: context.markdown(partsOf(context.page.project, text.replace(/`[^`]*`|</g, escapedAngle))) });

/** `MAP<STRING, STRING>` is no HTML. */
const escapedAngle = (match) => (match === '<' ? '&lt;' : match);

export const code = (context, language, source) =>
  h(JSX.Raw, { html: context.markdown(`\`\`\`${language}\n${source.trim()}\n\`\`\``) });

export const functionLink = (context, name) =>
  h('a', { href: context.urlTo(functionNamed(context.page.project, name)) }, h('code', null, name));

export const nameList = (context, names) =>
  h(
    'p',
    'names',
    names.map((name) => functionLink(context, name)),
  );

/** A heading that "On This Page" lists. */
export function heading(context, text, href) {
  const id = context.slugger.slug(text);
  context.page.pageHeadings.push({ link: `#${id}`, text, level: 2 });
  return h('h2', { id }, href ? h('a', { href }, text) : text);
}
