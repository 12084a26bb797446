import type { Expression } from '../../lib/plan/expression.js';
import type { FunctionDefinition } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Call } from './call.js';
import type { ParameterLike } from './parameter.js';

/** What every kind of definition declares. */
export interface Signature<
  Args extends readonly ParameterLike[] = readonly ParameterLike[],
  Rest extends ParameterLike | undefined = ParameterLike | undefined,
> {
  readonly args: Args;
  /** Any number of further arguments. */
  readonly rest?: Rest;
  /** The parameters' names, if Spark takes named arguments for the function. */
  readonly names?: readonly string[];
  /** The version of Spark that added it, if that is after 4.0. A user's SQL function may then have its name. */
  readonly since?: string;
  readonly clauses?: FunctionDefinition['clauses'];
  /** Picks the types that the arguments are cast to, before each meets its parameter. `undefined` leaves one alone. */
  readonly coerce?: (call: Call) => readonly (DataType | undefined)[];
  /** Before `coerce`, the arguments' strings are given one collation, unless this says that they are unrelated. */
  readonly keepsCollations?: boolean;
  /** Throws for what the parameters cannot express. */
  readonly check?: (call: Call) => void;
  /** The column's name, where it is not `name(arguments)`. A string replaces only the name. */
  readonly display?: string | ((args: readonly string[], call: Call) => string);
  /** Turns the fluent function's arguments into the SQL function's, where PySpark's order or defaults differ. */
  readonly fluent?: (args: readonly Expression[]) => readonly Expression[];
}

/** Declares whether the result can be NULL. By default a scalar's can if an argument can, and any other always can. */
export type Nullability = boolean | ((call: Call) => boolean);

/** For a function that fails in ANSI mode and otherwise gives NULL. */
export function nullableUnlessAnsi({ settings, args }: Call): boolean {
  return !settings.ansi || args.some((arg) => arg.nullable);
}

export function nullabilityOf(declared: Nullability | undefined, call: Call, otherwise: boolean): boolean {
  return typeof declared === 'function' ? declared(call) : (declared ?? otherwise);
}

export function displayOf({ display }: Signature, call: Call): string {
  const texts = call.args.map((arg) => arg.text);
  if (typeof display === 'function') return display(texts, call);
  return `${display ?? call.name}(${call.distinct ? 'DISTINCT ' : ''}${texts.join(', ')})`;
}
