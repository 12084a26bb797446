import { typeMismatch } from '../../lib/errors/arguments.js';
import { causedBy } from '../../lib/errors/spark-error.js';
import { staticMethodFailed } from '../../lib/errors/text-functions.js';
import { quoteName } from '../../lib/errors/text.js';
import { sqlName } from '../../lib/types/type-text.js';
import {
  type Call,
  type Exact,
  STRING,
  type Value,
  constant,
  exactly,
  orNull,
  scalar,
  synonym,
  typeClass,
} from '../define/index.js';
import { type StaticMethod, overloadsOf } from './static-methods.js';

const KINDS = ['boolean', 'tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'string'];
const JAVA_VALUE = typeClass('a BOOLEAN, an integer, a FLOAT, a DOUBLE or a STRING', ({ kind }) =>
  KINDS.includes(kind),
);
const NAME = constant(exactly(STRING));

function findMethod(call: Call): StaticMethod {
  const [owner, name] = [call.constant(0), call.constant(1)];
  if (typeof owner !== 'string' || typeof name !== 'string')
    throw typeMismatch('NON_FOLDABLE_INPUT', 'The names of a class and its method cannot be NULL.');
  const advice = '`registerStaticMethod` adds one.';
  const overloads = overloadsOf(owner, name);
  if (!overloads)
    throw typeMismatch('UNEXPECTED_CLASS_TYPE', `The class ${quoteName(owner)} has no known methods. ${advice}`);
  const types = call.types.slice(2);
  const method = overloads.find(({ parameters }) => parameters.join() === types.map(({ kind }) => kind).join());
  if (method) return method;
  throw typeMismatch(
    'UNEXPECTED_STATIC_METHOD',
    `No known method ${quoteName([owner, name])} takes (${types.map(sqlName).join(', ')}). ${advice}`,
  );
}

function reflecting(givesNull: boolean) {
  return scalar({
    args: [NAME, NAME],
    rest: orNull(exactly(JAVA_VALUE)),
    returns: STRING,
    nullable: true,
    volatile: true,
    prepare(call) {
      const method = findMethod(call);
      return (owner: string, name: string, ...values: Value[]) => {
        try {
          if (values.includes(null)) throw new Error('an argument is NULL');
          const args = values.map((value, index) =>
            method.parameters[index] === 'bigint' ? BigInt(value as Exact) : value,
          );
          return String(method.call(...(args as never[])));
        } catch (error) {
          if (givesNull) return null;
          throw causedBy(
            staticMethodFailed(`${owner}.${name}`, error instanceof Error ? error.message : 'it threw'),
            error,
          );
        }
      };
    },
  });
}

/**
 * The result, as text, of the static Java method `className`.`methodName` on the arguments that follow. There is no JVM,
 * so only these are known, besides those given to `registerStaticMethod`:
 *
 * - `java.util.UUID`: `randomUUID`, `fromString`.
 * - `java.lang.Math`: `abs`, `max`, `min`, `signum`, `round`, `floor`, `ceil`, `floorMod`, `random`, `pow`, `hypot`, and
 *   the roots, logarithms, exponentials and trigonometric functions.
 * - `java.lang.Integer` and `Long`: `parseInt`, `parseLong`, `valueOf`, `toString`, `toHexString`, `toOctalString`,
 *   `toBinaryString`, `toUnsignedString`, `bitCount`, `signum`, `compare`, `max`, `min`.
 * - `java.lang.String`: `valueOf`.
 * - `java.net.URLEncoder` and `URLDecoder`: `encode` and `decode`, in UTF-8.
 * @param className The class's full name.
 * @param methodName The name of one of its static methods.
 * @param ...values The method's arguments.
 * @example fromColumns({ n: [255] }).select(F.reflect(lit('java.lang.Long'), lit('toHexString'), 'n')) // ff
 * @example sql`SELECT reflect('java.lang.Integer', 'toBinaryString', 42)` // 101010
 */
export const reflect = reflecting(false);

/**
 * Another name for {@link reflect}.
 * @example fromColumns({ n: [255] }).select(F.java_method(lit('java.lang.Long'), lit('toHexString'), 'n')) // ff
 * @example sql`SELECT java_method('java.lang.Math', 'hypot', 3D, 4D)` // 5.0
 */
export const java_method = synonym(reflect);

/**
 * As {@link reflect}, but NULL if the method fails.
 * @example fromColumns({ n: [255] }).select(F.try_reflect(lit('java.lang.Long'), lit('toHexString'), 'n')) // ff
 * @example sql`SELECT try_reflect('java.lang.Long', 'parseLong', 'many')` // NULL
 */
export const try_reflect = reflecting(true);
