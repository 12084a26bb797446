// Writes the body of a `Runner`, with the values that it is bound to as a first parameter.
import type { Bound, Reference } from '../../plan/bound.js';
import { type Vector, layoutOf } from '../../vector/vector.js';
import { ExpressionWriter, type Variable } from './expression-source.js';
import { SourceWriter } from './source-writer.js';
import { type Loop, type Update, expressionsOfStep } from './steps.js';

/** @param vectors Inputs of the layouts that the code is for. */
export function loopSource({ inputs, steps, outputs }: Loop, vectors: readonly Vector[]): SourceWriter {
  const out = new SourceWriter();
  const variables = new Map(inputs.map(({ id }, index) => [id, readInput(out, vectors[index], `inputs[${index}]`)]));
  const expressions = new ExpressionWriter(out, variables);
  const firstOther = steps.findIndex(({ kind }) => kind !== 'filter');
  const leading = steps.slice(0, firstOther < 0 ? steps.length : firstOther);
  const rest = steps.slice(leading.length);
  out.line('let count = length;');
  out.locating(() => {
    leading
      .flatMap(expressionsOfStep)
      .forEach((condition, index) => writeNarrowing(out, expressions, condition, index > 0));
    if (rest.length === 0) return;
    openLoop(out, leading.length > 0);
    for (const step of rest) {
      if (step.kind === 'assign') variables.set(step.column.id, expressions.variable(step.value));
      else if (step.kind === 'filter') expressions.require(step.value, 'continue;');
      else writeUpdate(out, expressions, step);
    }
    outputs.forEach((column, index) => writeOutput(out, column, expressions.variable(column), `outputs[${index}]`));
    if (rest.some(({ kind }) => kind === 'filter')) out.line('passed[count] = row;');
    out.line('count++; }');
  });
  out.line('return count;');
  return out;
}

/** Opens a loop over the `count` rows that are left, which are those in `passed` once `isNarrowed`, and restarts `count`. */
function openLoop(out: SourceWriter, isNarrowed: boolean): void {
  const end = out.name('end');
  out.line(`const ${end} = count; count = 0;`);
  out.line(`for (let index = 0; index < ${end}; index++) { const row = ${isNarrowed ? 'passed[index]' : 'index'};`);
}

/** A filter as a loop of its own that adds the outcome to `count`, since a branch on it would often be mispredicted. */
function writeNarrowing(out: SourceWriter, expressions: ExpressionWriter, condition: Bound, isNarrowed: boolean): void {
  openLoop(out, isNarrowed);
  const holds = expressions.value(condition, 'continue;');
  out.line(`passed[count] = row; count += ${holds} | 0; }`);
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
