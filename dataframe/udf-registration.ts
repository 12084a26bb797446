import { type UserFunction, definitionOf, userFunction } from '../functions/user/user-function.js';
import type { JsOfDdl } from '../functions/typing/ddl.js';
import { stringArgument } from '../lib/js/arguments.js';
import type { DataType } from '../lib/types/data-type.js';
import type { Backend } from './backend.js';

/** `session.udf`: gives JS functions names in SQL. */
export class UDFRegistration {
  private readonly backend: Backend;

  /** @internal */
  constructor(backend: Backend) {
    this.backend = backend;
  }

  /** Lets SQL call a `udf`, a `udaf`, or a plain function whose result has the type `returnType`, STRING by default. */
  register<Js>(name: string, made: UserFunction<Js>): UserFunction<Js>;
  register<const Type extends string | DataType = 'string'>(
    name: string,
    compute: (...values: never[]) => unknown,
    returnType?: Type,
  ): UserFunction<JsOfDdl<Type>>;
  register(name: string, given: unknown, returnType?: unknown): UserFunction {
    const definition = definitionOf(given, returnType);
    this.backend.registerFunction(stringArgument(name, "A function's name"), definition);
    return userFunction(name, definition);
  }
}
