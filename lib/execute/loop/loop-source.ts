// Writes the body of a `Runner`, with the values that it is bound to as a first parameter.
import type { Reference } from '../../plan/bound.js';
import { type Vector, layoutOf } from '../../vector/vector.js';
import { ExpressionWriter, type Variable } from './expression-source.js';
import { SourceWriter } from './source-writer.js';
import type { Loop, Update } from './steps.js';

/** @param vectors Inputs of the layouts that the code is for. */
export function loopSource({ inputs, steps, outputs }: Loop, vectors: readonly Vector[]): SourceWriter {
  const out = new SourceWriter();
  const variables = new Map(inputs.map(({ id }, index) => [id, readInput(out, vectors[index], `inputs[${index}]`)]));
  const expressions = new ExpressionWriter(out, variables);
  out.line('let count = 0;');
  out.locating(() => {
    out.line('for (let row = 0; row < length; row++) {');
    for (const step of steps) {
      if (step.kind === 'assign') variables.set(step.column.id, expressions.variable(step.value));
      else if (step.kind === 'filter') expressions.require(step.value, 'continue;');
      else writeUpdate(out, expressions, step);
    }
    outputs.forEach((column, index) => writeOutput(out, column, expressions.variable(column), `outputs[${index}]`));
    if (steps.some(({ kind }) => kind === 'filter')) out.line('passed[count] = row;');
    out.line('count++; }');
  });
  out.line('return count;');
  return out;
}

function readInput(out: SourceWriter, { layout, nulls }: Vector, vector: string): Variable {
  const slot = `${out.hoist(`${layout}_`, `${vector}.values`)}[row]`;
  if (layout === 'boxed') return { value: slot, isNull: `${slot} === null` };
  const isNull = nulls ? `${out.hoist('nulls', `${vector}.nulls`)}[row] === 1` : undefined;
  if (layout !== 'dictionary') return { value: layout === 'boolean' ? `(${slot} === 1)` : slot, isNull };
  const dictionary = out.hoist('dictionary', `${vector}.dictionary`);
  const entry = isNull ? `${isNull} ? 0 : ${slot} + 1` : `${slot} + 1`;
  return { value: `${dictionary}[${slot}]`, isNull, encoding: { dictionary, entry } };
}

function writeUpdate(out: SourceWriter, expressions: ExpressionWriter, { call, accumulator, group }: Update): void {
  out.block((skip) => {
    if (call.filter) expressions.require(call.filter, skip);
    const args = [expressions.value(group, skip), ...expressions.arguments(call, skip)];
    out.enter(call);
    out.line(`${out.bindCallee(accumulator, accumulator.constructor)}.add(${args.join(', ')});`);
  });
}

function writeOutput(
  out: SourceWriter,
  { type }: Reference,
  { value, isNull = 'false' }: Variable,
  output: string,
): void {
  const layout = layoutOf(type);
  const writer = out.hoist('writer', output);
  const slot = `${out.hoist(`${layout}_`, `${writer}.values`)}[count]`;
  if (layout === 'boxed') return out.line(`${slot} = ${isNull} ? null : ${value};`);
  out.line(`if (${isNull}) ${writer}.set(count, null);`);
  if (layout === 'float64') out.line(`else if (typeof ${value} === 'bigint') ${writer}.set(count, ${value});`);
  out.line(`else ${slot} = ${layout === 'boolean' ? `${value} === true ? 1 : 0` : value};`);
}
