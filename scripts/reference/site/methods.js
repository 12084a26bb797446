// A method's signature without the types that carry columns' names and row types for the compiler.
import { ReflectionKind, makeRecursiveVisitor } from 'typedoc';
import { h } from './markup.js';

/** Whether it names no type parameter, and no type of ours that has no page. */
function isReadable(type) {
  let readable = true;
  const reference = ({ refersToTypeParameter, reflection, package: home }) => {
    if (refersToTypeParameter || (!reflection && home === 'flintframe')) readable = false;
  };
  // The members of an object's or a function's type are reflections, which the visitor does not enter.
  const reflection = ({ declaration }) => {
    const members = [
      ...(declaration.children ?? []),
      ...declaration.getAllSignatures().flatMap((each) => [each, ...(each.parameters ?? [])]),
    ];
    if (!members.every((member) => isReadable(member.type))) readable = false;
  };
  type?.visit(makeRecursiveVisitor({ reference, reflection, conditional: () => (readable = false) }));
  return readable;
}

/** That a result is a promise or an array is worth showing, whatever it holds. */
function resultType(context, type) {
  const isContainer = type.type === 'array' || (type.type === 'reference' && type.package !== 'flintframe');
  return (isContainer || isReadable(type)) && context.type(type);
}

const shownParameters = ({ parameters = [] }) => parameters.filter(({ name }) => name !== 'this');

export function signatureTitle(context, signature) {
  const parameter = ({ name, flags, defaultValue, type }, index) => [
    index > 0 && ', ',
    h('span', 'tsd-kind-parameter', flags.isRest && '...', name, (flags.isOptional || defaultValue) && '?'),
    isReadable(type) && [': ', context.type(type)],
    defaultValue && defaultValue !== '...' && ` = ${defaultValue}`,
  ];
  const isConstructor = signature.kindOf(ReflectionKind.ConstructorSignature);
  const result = !isConstructor && signature.type && resultType(context, signature.type);
  const list = !signature.kindOf(ReflectionKind.GetSignature) && ['(', shownParameters(signature).map(parameter), ')'];
  return h('span', null, isConstructor && 'new ', h('b', null, signature.name), list, result && [': ', result]);
}

export function signatureBody(context, signature) {
  const described = shownParameters(signature).map((parameter) => {
    const details = context.typeDetailsIfUseful(parameter, parameter.type);
    const hasText = parameter.hasComment() || details;
    return (
      hasText && [
        h('dt', null, h('var', null, parameter.name)),
        h('dd', null, context.commentSummary(parameter), details),
      ]
    );
  });
  const returns = signature.comment?.getTag('@returns');
  return [
    context.commentSummary(signature),
    described.some(Boolean) && h('dl', 'parameters', described),
    returns && [h('h4', null, 'Returns'), context.displayParts(returns.content)],
    context.commentTags(signature),
  ];
}
