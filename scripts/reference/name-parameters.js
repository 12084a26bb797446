// tsc declares a function as a constant of a computed type, whose parameters an editor calls `args_0` and `args_1`.
// This rewrites each as a function declaration of the same type, with the parameters that its comment names.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { functionComments } from './comments.js';

// Editors would show an `import("…")` type with its path.
const IMPORTS = `import type * as Typing from '../typing/fluent.js';
import type * as TypingRules from '../typing/rules.js';`;
const RULES = /import\(["']\.\.\/typing\/rules\.js["']\)/g;
const TEXT_NOTE = "A string is text, not a column's name.";

// A choice between two functions can be called only if their type parameters agree. These have gained optional
// parameters, whose names `Listed` collects, so that they can still be chosen beside other functions of two.
const EXTENDED = new Set(['instr', 'max_by', 'min_by']);

/** It lets a caller give all the arguments' types as one tuple. */
const LISTED = 'Listed extends Typing.Listing = never';

const capitalised = (name) => name[0].toUpperCase() + name.slice(1);
const withoutReadonly = (node) => (ts.isTypeOperatorNode(node) ? node.type : node);
const elementsOf = (tuple) => withoutReadonly(tuple).elements ?? [];
const takesAnyValue = (node) => /\bLiteralValue$/.test(node.getText());
const inputType = (isText) => (isText ? 'Typing.ColumnOrValue' : 'Typing.ColumnOrName');

/** A parameter with a type parameter of its own, which keeps the argument's literal type. */
function generic({ name, optional, rest }, constraint, listedAt) {
  const variable = `${capitalised(name)}Input`;
  const bound = rest ? `readonly (${constraint})[]` : constraint;
  const fallback = listedAt === undefined ? '' : ` = Typing.ListedAt<Listed, '${listedAt}', ${bound}>`;
  return {
    variable: rest ? `...${variable}` : variable,
    typeParameter: `const ${variable} extends ${bound}${fallback}`,
    parameter: `${rest ? '...' : ''}${name}${optional ? '?' : ''}: ${variable}`,
  };
}

function lambda({ name, optional }, declared, before) {
  const variable = `${capitalised(name)}Result`;
  const type = `Typing.Lambda<${declared.getText()}, [${before.map((each) => each.variable).join(', ')}], ${variable}>`;
  return { variable, typeParameter: `${variable} = never`, parameter: `${name}${optional ? '?' : ''}: ${type}` };
}

function signature(parts, result) {
  const list = (key) => parts.flatMap((part) => part[key] ?? []).join(', ');
  return `${list('typeParameter') && `<${list('typeParameter')}>`}(${list('parameter')}): ${result}`;
}

const tupleOf = (parts) => `readonly [${parts.map(({ variable }) => variable).join(', ')}]`;

/** For a function of a bounded number of arguments. */
function boundedOverloads(parameters, constraints, result, isExtended) {
  const parts = parameters.map((parameter, index) => generic(parameter, constraints[index], index));
  const overload = (each) => signature([{ typeParameter: LISTED }, ...each], result(tupleOf(each)));
  if (!isExtended) return [overload(parts)];
  const required = parts.filter((_, index) => !parameters[index].optional);
  const added = parameters.slice(required.length).map(({ name }, index) => ({
    variable: 'Typing.Counted<Listed>',
    parameter: `${name}${index > 0 ? '?' : ''}: Typing.Count<Listed>`,
  }));
  // `ReturnType` reads the last overload.
  return [overload([...required, ...added]), overload(required)];
}

/** For a function of any number of arguments. */
function variadicOverloads(parameters, constraints, result, rule) {
  const parts = parameters.map((parameter, index) => generic(parameter, constraints[index]));
  const ofRest = (part) => signature([part], result(part.variable.slice('...'.length)));
  // An array may be spread over the leading parameters too.
  const typed =
    parts.length === 1
      ? [ofRest(parts[0])]
      : [signature(parts, result(tupleOf(parts))), ofRest(generic({ name: 'args', rest: true }, inputType(false)))];
  // A choice between two overloaded functions is called by the signature that they share, which cannot be generic.
  const name = parts.length === 1 ? parameters[0].name : 'args';
  return [...typed, `(...${name}: readonly ${inputType(false)}[]): Typing.AnyResult<${rule.getText()}>`];
}

/**
 * For each interface of functions/typing/fluent.ts: the overloads, and which parameters take a string as text. A comment
 * that lacks a parameter gives nothing, so the function keeps its type until the tests have pointed that out.
 */
const KINDS = {
  PlainFunction(parameters, [accepts, ...others], name) {
    const [strings, restStrings, rule] = others;
    const isText = parameters.map((_, index) => (elementsOf(strings)[index] ?? restStrings).getText() === '"text"');
    const declared = elementsOf(accepts).map((element) => (ts.isOptionalTypeNode(element) ? element.type : element));
    const takesRest = restStrings.getText() !== 'undefined';
    if (takesRest ? !parameters.at(-1)?.rest : parameters.length !== declared.length) return undefined;
    const isConverted = (index) => index in declared && !takesAnyValue(declared[index]);
    const constraints = parameters.map((_, index) =>
      isConverted(index) ? declared[index].getText() : inputType(isText[index]),
    );
    const result = (given) => `Typing.PlainResult<${[given, ...others.map((node) => node.getText())].join(', ')}>`;
    const overloads = takesRest
      ? variadicOverloads(parameters, constraints, result, rule)
      : boundedOverloads(parameters, constraints, result, EXTENDED.has(name));
    return { overloads, isText: isText.map((text, index) => text && !isConverted(index)) };
  },
  LambdaOverOne([first, body], [declared, , rule]) {
    if (!body) return undefined;
    const inputs = [generic(first, inputType(false))];
    const parts = [...inputs, lambda(body, declared, inputs)];
    const variables = parts.map(({ variable }) => variable).join(', ');
    return { overloads: [signature(parts, `Typing.OverOneResult<${variables}, ${rule.getText()}>`)] };
  },
  LambdaOverTwo([first, second, body, finish], [declared, finishing, rule]) {
    if (!body) return undefined;
    const inputs = [first, second].map((parameter) => generic(parameter, inputType(false)));
    const parts = [...inputs, lambda(body, declared, inputs), ...(finish ? [lambda(finish, finishing, inputs)] : [])];
    const variables = [...parts.map(({ variable }) => variable), ...(finish ? [] : ['never'])].join(', ');
    return { overloads: [signature(parts, `Typing.OverTwoResult<${variables}, ${rule.getText()}>`)] };
  },
};

/** The comment as an editor should show it: with what it inherits, and without the marks on parameters' names. */
function commentText({ description, parameters, returns, nulls, ansi, see, examples }, isText = []) {
  const lines = [
    description,
    ...[nulls && `NULL: ${nulls}`, ansi && `ANSI mode: ${ansi}`].filter(Boolean).map((note) => `\n${note}`),
    ...parameters.map(({ name, text }, index) => `@param ${name} ${text}${isText[index] ? ` ${TEXT_NOTE}` : ''}`),
    ...(returns ? [`@returns ${returns}`] : []),
    ...examples.map(({ code, result }) => `@example ${code} // ${result.replace(/^ours: /, '')}`),
    ...see.map((name) => `@see ${name}`),
  ];
  return `/**\n${lines.join('\n').replace(/^/gm, ' * ')}\n */`;
}

const declarationOf = (statement) => statement.declarationList?.declarations[0] ?? statement;

/** A constant's type, followed through an alias or a `typeof` in the same file. */
function typeOf(statement) {
  const type = statement.declarationList?.declarations[0].type;
  const name = (type?.typeName ?? type?.exprName)?.text;
  const named = name && statement.parent.statements.find((other) => declarationOf(other).name?.text === name);
  return (named && !ts.isFunctionDeclaration(named) && declarationOf(named).type) || type;
}

function writtenSignature({ typeParameters, parameters, type }) {
  const list = (nodes) => nodes.map((node) => node.getText()).join(', ');
  return {
    overloads: [`${typeParameters ? `<${list(typeParameters)}>` : ''}(${list(parameters)}): ${type.getText()}`],
  };
}

function declarationText(statement, comment) {
  const type = typeOf(statement);
  const kind = KINDS[(type?.qualifier ?? type?.typeName)?.text];
  const named =
    kind?.(comment.parameters, type.typeArguments, comment.name) ??
    (type && ts.isFunctionTypeNode(type) && writtenSignature(type));
  if (!named) return `${commentText(comment)}\n${statement.getText()}`;
  const head = `${statement.modifiers.map((node) => node.getText()).join(' ')} function ${comment.local}`;
  const commentOn = (overload, index) => {
    const has = ({ name }) => new RegExp(`[(. ]${name}[?]?: `).test(overload);
    const parameters = comment.parameters.filter(has);
    return commentText({ ...comment, parameters, examples: index === 0 ? comment.examples : [] }, named.isText);
  };
  return named.overloads.map((overload, index) => `${commentOn(overload, index)}\n${head}${overload};`).join('\n');
}

/** Rewrites the declarations of the catalogue that tsc has written into `folder`. */
export function nameParameters(folder) {
  const comments = [...functionComments().values()];
  for (const file of new Set(comments.map((comment) => comment.file))) {
    const path = join(folder, 'functions', file.replace(/\.ts$/, '.d.ts'));
    const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
    const statements = source.statements.map((statement) => {
      const local = declarationOf(statement).name?.text;
      const comment = comments.find((each) => each.file === file && each.local === local);
      return comment ? declarationText(statement, comment) : statement.getFullText().trim();
    });
    writeFileSync(path, `${[IMPORTS, ...statements].join('\n').replace(RULES, 'TypingRules')}\n`);
  }
}
