// The pages that lead to the functions: the home page, the list of all, and a family's.
import { JSX } from 'typedoc';
import { plainText } from '../usage.js';
import { FAMILIES } from './families.js';
import { documentTitled, functionLink, functionsOf, guidesOf, h, heading, nameList, prose } from './markup.js';

const membersOf = (entries, family) => [...entries.values()].filter((entry) => entry.family === family);
const familyUrl = (context, { title }) => context.urlTo(documentTitled(functionsOf(context.page.project), title));

/** A dot in backticks ends nothing. */
const firstSentence = (text) => /^(?:`[^`]*`|[^`])*?[.:](?=\s+[A-Z`]|$)/.exec(plainText(text))?.[0] ?? text;

export function familyPage(context, entries, family) {
  const row = ({ name, description, synonyms }) =>
    h(
      'tr',
      null,
      h('td', null, functionLink(context, name), synonyms.length > 0 && nameList(context, synonyms)),
      h('td', null, prose(context, firstSentence(description))),
    );
  const originals = membersOf(entries, family).filter(({ synonymOf }) => !synonymOf);
  return h(
    'article',
    'tsd-typography',
    h('h1', null, family.title),
    h('p', 'lead', family.summary),
    h('table', 'listing', originals.map(row)),
  );
}

export function functionsPage(context, entries, introduction) {
  return h(
    'article',
    'tsd-typography',
    h(JSX.Raw, { html: context.markdown(introduction) }),
    FAMILIES.map((family) => [
      heading(context, family.title, familyUrl(context, family)),
      h('p', null, family.summary),
      nameList(
        context,
        membersOf(entries, family).map(({ name }) => name),
      ),
    ]),
  );
}

/** The README, whose title and first paragraph become a banner, with the families under it. */
export function homePage(context, entries) {
  const { project } = context.page;
  const html = context.markdown(project.readme);
  const [opening, tagline] = /^<h1[^]*?<\/h1>\s*<p>([^]*?)<\/p>/.exec(html);
  const button = (text, target) => h('a', { class: 'button', href: context.urlTo(target) }, text);
  const card = (family) =>
    h(
      'a',
      { href: familyUrl(context, family) },
      h('b', null, family.title),
      h('small', null, String(membersOf(entries, family).length)),
      h('span', null, family.summary),
    );
  return h(
    'article',
    'tsd-typography',
    h(
      'section',
      'banner',
      h('h1', null, project.name),
      h('p', 'lead', h(JSX.Raw, { html: tagline })),
      button(`Browse ${entries.size} functions`, functionsOf(project)),
      button('Read the guide', guidesOf(project)[0]),
      button('DataFrame API', project.getChildByName(['flintframe', 'DataFrame'])),
    ),
    h('div', 'cards', FAMILIES.map(card)),
    h('h2', null, 'Getting started'),
    h(JSX.Raw, { html: html.slice(opening.length) }),
  );
}
