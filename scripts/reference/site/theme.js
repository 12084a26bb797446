// TypeDoc's default theme, with pages of our own for the functions, and a navigation of guides, families and entries.
import { DefaultTheme, DefaultThemeRenderContext, ReflectionKind } from 'typedoc';
import { functionComments } from '../comments.js';
import { functionEntries } from './entries.js';
import { FAMILIES } from './families.js';
import { functionHeader, functionPage } from './function-page.js';
import { documentTitled, functionNamed, functionsOf, guidesOf, h } from './markup.js';
import { signatureBody, signatureTitle } from './methods.js';
import { familyPage, functionsPage, homePage } from './overviews.js';

const entries = await functionEntries(functionComments());

class Context extends DefaultThemeRenderContext {
  constructor(router, theme, page, options) {
    super(router, theme, page, options);
    const { model, project } = page;
    const entry = entries.has(model.name) && functionNamed(project, model.name) === model && entries.get(model.name);
    const family = model.isDocument() && FAMILIES.find(({ title }) => title === model.name);
    this.indexTemplate = () => homePage(this, entries);
    this.typeParameters = () => null;
    this.memberSignatureTitle = (signature) => signatureTitle(this, signature);
    this.memberSignatureBody = (signature) => signatureBody(this, signature);
    if (family) this.documentTemplate = () => familyPage(this, entries, family);
    if (model.isDocument()) this.header = () => null;
    // `range` and its kin are declared as methods of Session.
    const method = model.type?.objectType?.reflection?.getChildByName([model.type.indexType.value]);
    if (method?.signatures) {
      this.header = () => h('div', 'tsd-page-title', h('h1', 'function-name', model.name));
      this.reflectionTemplate = () => [this.commentSummary(model), this.memberSignatures(method)];
    } else if (entry) {
      this.header = () => functionHeader(this, entry);
      this.reflectionTemplate = () => functionPage(this, entry);
    } else if (model === functionsOf(project)) {
      this.header = () => h('div', 'tsd-page-title', h('h1', null, 'Functions'));
      this.reflectionTemplate = () => functionsPage(this, entries, model.comment.summary);
    }
  }
}

export class Theme extends DefaultTheme {
  ContextClass = Context;

  buildNavigation(project) {
    const item = (reflection, more) => ({ text: reflection.name, path: this.router.getFullUrl(reflection), ...more });
    const functions = functionsOf(project);
    const guides = guidesOf(project);
    const families = FAMILIES.map((family) => {
      const members = [...entries.values()].filter((entry) => entry.family === family);
      const children = members.map(({ name }) => item(functionNamed(project, name)));
      return item(documentTitled(functions, family.title), { children });
    });
    const exported = (module) =>
      module.children
        .filter((child) => child !== functions && !entries.has(child.name))
        .map((child) => item(child, { kind: child.kind }));
    return [
      item(guides[0], { text: 'Guides', children: guides.map((guide) => item(guide)) }),
      item(functions, { text: 'Functions', children: families }),
      ...project.getChildrenByKind(ReflectionKind.Module).map((module) =>
        item(module, {
          text: module.name === project.name ? 'Classes and types' : module.name,
          children: exported(module),
        }),
      ),
    ];
  }
}
