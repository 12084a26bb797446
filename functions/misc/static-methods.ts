// The methods that `reflect` can call. There is no JVM, so each is a JS function.
import { invalidArgument } from '../../lib/errors/general.js';
import { javaMethods } from './java-methods.js';

/** A stand-in for one overload of a static Java method. */
export interface StaticMethod {
  /** The SQL type of each argument, which must match exactly. */
  readonly parameters: readonly (
    'boolean' | 'tinyint' | 'smallint' | 'int' | 'bigint' | 'float' | 'double' | 'string'
  )[];
  /** Gets a BIGINT as a `bigint`, and is not called with NULL. Its result goes through `String`. */
  call(...args: never[]): unknown;
}

const registered: (readonly [name: string, method: StaticMethod])[] = [];

/**
 * Lets `reflect`, `java_method` and `try_reflect` call a JS function under a Java name, in every in-process Session.
 * It hides any earlier method of the same name and parameters.
 */
export function registerStaticMethod(className: string, methodName: string, method: StaticMethod): void {
  const given = method as Partial<StaticMethod> | undefined;
  if (
    typeof className !== 'string' ||
    typeof methodName !== 'string' ||
    !Array.isArray(given?.parameters) ||
    typeof given.call !== 'function'
  ) {
    throw invalidArgument('`registerStaticMethod` needs a class name, a method name and `{ parameters, call }`.');
  }
  registered.unshift([`${className}.${methodName}`, method]);
}

/** The overloads of a method, or `undefined` if its class has no method at all. */
export function overloadsOf(className: string, methodName: string): StaticMethod[] | undefined {
  const ofClass = [...registered, ...javaMethods()].filter(
    ([name]) => name.slice(0, name.lastIndexOf('.')) === className,
  );
  if (ofClass.length === 0) return undefined;
  return ofClass.filter(([name]) => name === `${className}.${methodName}`).map(([, method]) => method);
}
