// Checks a call's arguments against a signature, and casts them.
import {
  misplacedLambda,
  nonConstantArgument,
  unexpectedInputType,
  wrongArgumentCount,
} from '../../lib/errors/arguments.js';
import { parameterMissing } from '../../lib/errors/names.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { evaluateConstant } from '../../lib/expression/interpret.js';
import { castTo, constant, invoke } from '../../lib/plan/bound-nodes.js';
import { isFoldable, isVolatile } from '../../lib/plan/bound-tree.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { CallSite, PendingLambda } from '../../lib/plan/function.js';
import { implicitCastTarget } from '../../lib/types/coercion.js';
import { type DataType, VOID } from '../../lib/types/data-type.js';
import { describeExpectation, meets } from '../../lib/types/type-class.js';
import { type Call, type RewrittenCall, callOf } from './call.js';
import { shareCollation, unifyCollations } from './collations.js';
import { type Parameter, parameterOf } from './parameter.js';
import type { Preparer } from './preparer.js';
import type { Signature } from './signature.js';

export interface BoundCall {
  readonly call: RewrittenCall;
  readonly parameters: readonly Parameter[];
}

export function bindArguments(signature: Signature, site: CallSite): BoundCall {
  const { parameters, given } = matchParameters(signature, site);
  // Until the arguments that decide its parameters' types are cast, a NULL keeps a lambda's place.
  const plain = given.map((arg) => (arg.kind === 'pendingLambda' ? constant(VOID, null) : arg));
  const values = signature.coerce && !signature.keepsCollations ? shareCollation(plain, site) : plain;
  const targets = signature.coerce?.(callOf(site, values)) ?? [];
  const coerced = values.map((arg, index) => {
    if (parameters[index].lambda) return arg;
    if (given[index].kind === 'pendingLambda') throw misplacedLambda();
    const target = targets[index];
    return meetParameter(target ? castTo(arg, target, site.settings) : arg, parameters[index], index, site);
  });
  const args = [...unifyCollations(coerced, parameters, site)];
  parameters.forEach((parameter, index) => {
    if (parameter.lambda) args[index] = bindLambda(given[index], parameter, index, callOf(site, [...args]));
  });
  const call = callOf(site, args);
  signature.check?.(call);
  return { call, parameters };
}

/** The arguments as a kernel takes them: compiled, where their parameter says so. */
export function kernelArguments(
  { call, parameters }: BoundCall,
  preparer: Preparer<unknown>,
): Pick<Bound, 'args'> & { takesNull: boolean[] } {
  const args = call.args.map((arg, index) => {
    if (!parameters[index].compile) return arg;
    const traits = { text: arg.text, compiles: true };
    const compiling = invoke(`compile for ${call.name}`, VOID, [arg], preparer.compiler(call, index), traits);
    if (isFoldable(arg) && nullOnError(evaluateConstant)(compiling) !== null) return { ...compiling, cannotFail: true };
    if (parameters[index].compilesAny) return compiling;
    // A NULL in a later argument decides the result before a bad pattern can fail, so those are looked at first.
    const deciding = call.args.filter(
      (later, at) => at > index && later.nullable && !parameters[at].takesNull && !isVolatile(later),
    );
    return deciding.length === 0 ? compiling : { ...compiling, args: [arg, ...deciding], compiles: false };
  });
  return { args, takesNull: parameters.map((parameter) => parameter.takesNull === true) };
}

function matchParameters(
  { args, rest, names }: Signature,
  site: CallSite,
): { parameters: Parameter[]; given: (Bound | PendingLambda)[] } {
  const declared = args.map(parameterOf);
  const least = declared.filter((parameter) => !parameter.optional).length;
  const count = site.args.length;
  if (count < least || (!rest && count > declared.length)) {
    const expected = rest ? `${least} or more` : least < declared.length ? `${least} to ${declared.length}` : least;
    throw wrongArgumentCount(site.name, String(expected), count);
  }
  const further = rest && parameterOf(rest);
  const parameters: Parameter[] = [];
  const given: (Bound | PendingLambda)[] = [];
  for (let index = 0; index < count || declared[index]?.fallback !== undefined; index++) {
    const parameter = declared[index] ?? further;
    if (!site.args[index] && !parameter.optional) throw parameterMissing(site.name, names?.[index] ?? '');
    parameters.push(parameter);
    given.push(site.args[index] ?? defaultFor(parameter));
  }
  return { parameters, given };
}

function defaultFor({ expected, fallback = null, fallbackType }: Parameter): Bound {
  const type: DataType = fallbackType ?? (expected.kind === 'class' ? (expected.preferred ?? VOID) : expected);
  return constant(type, fallback);
}

function meetParameter(
  arg: Bound,
  parameter: Parameter,
  index: number,
  site: Pick<CallSite, 'name' | 'settings'>,
): Bound {
  const { expected } = parameter;
  if (parameter.constant && !isFoldable(arg)) throw nonConstantArgument(site.name, index, arg);
  if (meets(arg.type, expected)) return arg;
  const mayCast = !parameter.exact || arg.type.kind === 'void';
  const target = mayCast ? implicitCastTarget(arg.type, expected, site.settings.ansi) : undefined;
  if (!target) throw unexpectedInputType(site.name, index, describeExpectation(expected), arg);
  return castTo(arg, target, site.settings);
}

function bindLambda(arg: Bound | PendingLambda, parameter: Parameter, index: number, call: Call): Bound {
  const meet = (body: Bound): Bound => meetParameter(body, { ...parameter, exact: true }, index, call);
  if (arg.kind !== 'pendingLambda') {
    // Spark takes a plain expression as a lambda that ignores its parameters.
    const body = meet(arg);
    return {
      kind: 'lambda',
      type: body.type,
      nullable: body.nullable,
      text: `lambdafunction(${body.text}, namedlambdavariable())`,
      args: [body],
      parameters: [],
    };
  }
  const bound = arg.bind(parameter.lambda?.(call, arg.arity) ?? []);
  const body = meet(bound.args[0]);
  return { ...bound, type: body.type, args: [body] };
}
