// The TypeDoc plugin that makes the reference: `npm run docs`.
import {
  Comment,
  Converter,
  DocumentReflection,
  KindRouter,
  OptionDefaults,
  ReflectionKind,
  TypeScript,
  makeRecursiveVisitor,
} from 'typedoc';
import { functionComments } from '../comments.js';
import { FAMILIES } from './families.js';
import { functionNamed, functionsOf, partsOf } from './markup.js';
import { Theme } from './theme.js';

/** Addresses without the modules' names: `functions/upper.html`, `classes/DataFrame.html`. */
class Router extends KindRouter {
  getIdealBaseName(reflection) {
    const name = reflection.name.replace(/\W+/g, '-');
    return `${this.directories.get(reflection.kind)}/${reflection.isDocument() ? name.toLowerCase() : name}`;
  }
}

/** An entry is named as it is imported, and a guide by its title. */
function rename(project) {
  for (const module of project.getChildrenByKind(ReflectionKind.Module))
    module.name = module.name.replace(/^(index$|(?!flintframe))/, (index) => (index ? 'flintframe' : 'flintframe/'));
  for (const guide of project.documents) guide.name = /^# (.*)/.exec(Comment.combineDisplayParts(guide.content))[1];
}

/** The theme writes a function's page from its comment, so its reflection only serves links and the search. */
function simplifyFunctions(project) {
  for (const { name, description } of functionComments().values()) {
    const reflection = functionNamed(project, name);
    for (const signature of [...(reflection.signatures ?? [])]) project.removeReflection(signature);
    project.removeTypeReflections(reflection.type);
    Object.assign(reflection, { kind: ReflectionKind.Function, type: undefined, defaultValue: undefined });
    reflection.comment = new Comment(partsOf(project, description));
  }
}

/** `DataFrame<Selected<Row, …>>` becomes `DataFrame`. */
function dropTypeArguments(project) {
  const visitor = makeRecursiveVisitor({
    reference(type) {
      if (type.reflection?.kindOf(ReflectionKind.ClassOrInterface)) type.typeArguments = undefined;
    },
  });
  for (const reflection of Object.values(project.reflections)) reflection.type?.visit(visitor);
}

/** A result that an alias computes, such as `Calculated<…>`, is shown as the class that it is. */
function nameResultClass(context, reflection, _declaration, signature) {
  const result = signature?.getReturnType();
  const symbol = result && context.checker.getApparentType(result).getSymbol();
  if (symbol?.flags & TypeScript.SymbolFlags.Class && !result.isTypeParameter())
    reflection.type = context.createSymbolReference(symbol, context);
}

function addFamilies(project) {
  const functions = functionsOf(project);
  for (const { title, summary } of FAMILIES) {
    const page = new DocumentReflection(title, functions, [{ kind: 'text', text: summary }], {});
    project.registerReflection(page, undefined, undefined);
    functions.addChild(page);
  }
}

export function load(app) {
  app.renderer.defineTheme('flintframe', Theme);
  app.renderer.defineRouter('flintframe', Router);
  app.on('bootstrapEnd', () =>
    app.options.setValue('blockTags', [...OptionDefaults.blockTags, '@nulls', '@ansi', '@sql']),
  );
  app.converter.on(Converter.EVENT_CREATE_SIGNATURE, nameResultClass);
  const prepare = ({ project }) =>
    [rename, simplifyFunctions, dropTypeArguments, addFamilies].forEach((step) => step(project));
  // After TypeDoc has dropped what is hidden, which a function with no signature would be, and before it resolves links.
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, prepare, -1000);
}
