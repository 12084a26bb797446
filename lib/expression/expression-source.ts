// Writes the code of expressions. A NULL is a jump or a flag rather than a value, so numbers stay unboxed.
import { platform } from '#platform';
import { internalError } from '../errors/general.js';
import { nullOnError } from '../errors/spark-error.js';
import { LONG_TEXT, checkResult, claimWorkingMemory } from '../limits.js';
import { isVolatile, referencesOf } from '../plan/bound-tree.js';
import type { AggregateCall, Bound, BoundLambda, Invoke } from '../plan/bound.js';
import { bindOperation } from '../plan/operation.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { layoutOf } from '../vector/vector.js';
import { evaluateConstant } from './interpret.js';
import { sharedKernel } from './shared-kernels.js';
import type { SourceWriter } from './source-writer.js';

/** The code that reads a value. */
export interface Variable {
  readonly value: string;
  /** Absent if it is never NULL. */
  readonly isNull?: string;
  /** For a dictionary column: its dictionary, and the row's entry counted from 1, or 0 for NULL. */
  readonly encoding?: { readonly dictionary: string; readonly entry: string };
}

/** The results of one expression for the entries of a dictionary. Those not reached yet are `undefined`. */
class EntryResults {
  private dictionary?: readonly string[];
  private results: (Value | undefined)[] = [];

  for(dictionary: readonly string[]): (Value | undefined)[] {
    if (dictionary !== this.dictionary) this.results = new Array<Value | undefined>(dictionary.length + 1);
    this.dictionary = dictionary;
    while (this.results.length <= dictionary.length) this.results.push(undefined);
    return this.results;
  }
}

const PLACEHOLDERS = { int32: '0', float64: '0', boolean: 'false', boxed: 'null' };
const placeholder = (type: DataType): string => PLACEHOLDERS[layoutOf(type)];

/** A constant pattern, compiled. NULL for any other node, and for a bad pattern, whose error belongs to the rows. */
function compiledOnce(node: Bound): Value {
  const isConstantPattern = node.kind === 'invoke' && node.compiles && node.args[0].kind === 'constant';
  return isConstantPattern ? nullOnError(evaluateConstant)(node) : null;
}

export class ExpressionWriter {
  private perEntry = false;

  /** @param variables The columns in scope, by id. */
  constructor(
    private readonly out: SourceWriter,
    private readonly variables: Map<number, Variable>,
  ) {}

  /** Writes code that runs the statement `onNull` if the value is NULL, and otherwise goes on. Gives the value's code. */
  value(node: Bound, onNull: string): string {
    if (node.kind === 'lambda') return this.lambda(node);
    if (node.kind === 'constant' || node.kind === 'reference') {
      const { value, isNull } = this.variable(node);
      if (isNull) this.out.line(`if (${isNull}) ${onNull}`);
      return value;
    }
    const compiled = compiledOnce(node);
    if (compiled !== null) return this.out.bind(compiled);
    const encoding = this.soleEncoding(node);
    return encoding ? this.oncePerEntry(node, encoding, onNull) : this.compute(node, onNull);
  }

  /** Writes code that goes on whether the value is NULL or not. */
  variable(node: Bound): Variable {
    const { out } = this;
    if (node.kind === 'constant') {
      return node.value === null ? { value: placeholder(node.type), isNull: 'true' } : { value: out.bind(node.value) };
    }
    if (node.kind === 'reference') {
      const variable = this.variables.get(node.id);
      if (!variable) throw internalError(`The column ${node.text} is not in scope`);
      return variable;
    }
    const [value, isNull] = [out.name('value'), out.name('isNull')];
    out.line(`let ${value} = ${placeholder(node.type)}, ${isNull} = true;`);
    out.block((leave) => out.line(`${value} = ${this.value(node, leave)}; ${isNull} = false;`));
    return { value, isNull };
  }

  /** Writes code that runs `otherwise` unless the condition is TRUE. */
  require(condition: Bound, otherwise: string): void {
    this.out.line(`if (${this.value(condition, otherwise)} !== true) ${otherwise}`);
  }

  arguments({ args, takesNull }: Invoke | AggregateCall, onNull: string): string[] {
    return args.map((arg, index) => {
      if (!takesNull?.[index]) return this.value(arg, onNull);
      const { value, isNull } = this.variable(arg);
      return isNull ? `(${isNull} ? null : ${value})` : value;
    });
  }

  private compute(node: Bound, onNull: string): string {
    const { out } = this;
    const result = out.name('value');
    if (node.kind === 'invoke') {
      const args = this.arguments(node, onNull);
      out.enter(node);
      for (const index of node.takenApart ?? [])
        out.line(`if (${args[index]}?.length > ${LONG_TEXT}) ${out.bind(claimWorkingMemory)}(${args[index]});`);
      const kernel = platform.threads ? sharedKernel(node) : bindOperation(node.operation);
      out.line(`const ${result} = ${out.bindCallee(kernel)}(${args.join(', ')});`);
      out.line(`if (${result} === null) ${onNull}`);
      const { guard } = node;
      if (guard)
        out.line(
          `if (${result}.length > ${out.bind(guard.above)}) ${out.bind(checkResult)}(${out.bind(guard)}, ${result});`,
        );
      return result;
    }
    out.line(`let ${result} = ${placeholder(node.type)};`);
    out.block((done) => {
      const give = (value: string): void => out.line(`${result} = ${value}; ${done}`);
      if (node.kind === 'and' || node.kind === 'or') this.connective(node.args, node.kind === 'or', give, onNull);
      else if (node.kind === 'case') this.branches(node.args, give, onNull);
      else if (node.kind === 'coalesce') {
        for (const arg of node.args) out.block((next) => give(this.value(arg, next)));
        out.line(onNull);
      } else throw internalError(`${node.text} cannot be evaluated for one row`);
    });
    return result;
  }

  private connective(args: readonly Bound[], decisive: boolean, give: (value: string) => void, onNull: string): void {
    const { out } = this;
    const sawNull = out.name('sawNull');
    out.line(`let ${sawNull} = false;`);
    for (const arg of args) {
      out.block((next) => {
        out.line(`if (${this.value(arg, `{ ${sawNull} = true; ${next} }`)} !== ${decisive}) ${next}`);
        give(String(decisive));
      });
    }
    out.line(`if (${sawNull}) ${onNull}`);
    give(String(!decisive));
  }

  private branches(args: readonly Bound[], give: (value: string) => void, onNull: string): void {
    for (let index = 0; index < args.length - 1; index += 2) {
      this.out.block((next) => {
        this.require(args[index], next);
        give(this.value(args[index + 1], onNull));
      });
    }
    give(this.value(args[args.length - 1], onNull));
  }

  private lambda({ parameters, args: [body] }: BoundLambda): string {
    const { out } = this;
    const names = parameters.map((id) => {
      const value = out.name('parameter');
      this.variables.set(id, { value, isNull: `${value} === null` });
      return value;
    });
    const lambda = out.name('lambda');
    out.line(`const ${lambda} = (${names.join(', ')}) => {`);
    out.locating(() => out.line(`return ${this.value(body, 'return null;')};`));
    out.line('};');
    return lambda;
  }

  /** The encoding of the one column that decides the expression's value, if that is a dictionary column. */
  private soleEncoding(node: Bound): Variable['encoding'] {
    if (this.perEntry) return undefined;
    const [id, ...others] = referencesOf([node]).keys();
    const encoding = others.length === 0 ? this.variables.get(id)?.encoding : undefined;
    return encoding && !isVolatile(node) ? encoding : undefined;
  }

  private oncePerEntry(node: Bound, { dictionary, entry }: NonNullable<Variable['encoding']>, onNull: string): string {
    const { out } = this;
    const results = out.hoist('results', `${out.bind(new EntryResults())}.for(${dictionary})`);
    const result = out.name('value');
    out.line(`let ${result} = ${results}[${entry}];`);
    out.line(`if (${result} === undefined) { ${result} = null;`);
    this.perEntry = true;
    out.block((leave) => out.line(`${result} = ${this.compute(node, leave)};`));
    this.perEntry = false;
    out.line(`${results}[${entry}] = ${result}; }`);
    out.line(`if (${result} === null) ${onNull}`);
    return result;
  }
}
