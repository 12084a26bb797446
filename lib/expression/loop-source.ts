// Writes a `Runner`, with the values that it is bound to as a first parameter.
import type { Bound, Reference } from '../plan/bound.js';
import { TextReader } from '../vector/text-reader.js';
import { type Vector, layoutOf, readerOf } from '../vector/vector.js';
import { exactOfWords } from '../vector/words.js';
import { ExpressionWriter, type Variable } from './expression-source.js';
import { SourceWriter } from './source-writer.js';
import { type Loop, type Update, expressionsOfStep } from './steps.js';

/** @param vectors Inputs of the layouts that the code is for. */
export function loopSource({ inputs, steps, outputs, notesRows }: Loop, vectors: readonly Vector[]): SourceWriter {
  const out = new SourceWriter();
  const variables = new Map(inputs.map(({ id }, index) => [id, readInput(out, vectors[index], `inputs[${index}]`)]));
  const expressions = new ExpressionWriter(out, variables);
  const firstOther = steps.findIndex(({ kind }) => kind !== 'filter');
  const leading = steps.slice(0, firstOther < 0 ? steps.length : firstOther);
  const rest = steps.slice(leading.length);
  function writeRest(next: string): void {
    for (const step of rest) {
      if (step.kind === 'assign') variables.set(step.column.id, expressions.variable(step.value));
      else if (step.kind === 'filter') expressions.require(step.value, next);
      else writeUpdate(out, expressions, step);
    }
    outputs.forEach((column, index) => writeOutput(out, column, expressions.variable(column), `outputs[${index}]`));
    if (notesRows) out.line('passed[count] = row;');
    out.line('count = (count + 1) | 0;');
  }
  out.line('let count = 0;');
  out.locating(() => {
    if (leading.length > 0) eachPassingRow(out, expressions, leading.flatMap(expressionsOfStep), writeRest);
    else out.eachRow('0', 'length', writeRest);
  });
  out.line('return count;');
  return out;
}

type Body = (next: string) => void;

function eachSetBit(out: SourceWriter, body: Body): void {
  out.line('for (let left = mask; left !== 0; left &= (left - 1) | 0) {');
  out.line('const row = (base + 31 - Math.clz32(left & (0 - left | 0))) | 0;');
  body('continue;');
  out.line('}');
}

/**
 * Writes a loop over the rows that meet the conditions. Each condition sets the bits of a mask, 32 rows at a time, since
 * a branch on it would often be mispredicted. A shift counts modulo 32.
 */
function eachPassingRow(
  out: SourceWriter,
  expressions: ExpressionWriter,
  conditions: readonly Bound[],
  body: Body,
): void {
  out.line('for (let base = 0; base < length; base += 32) { let mask = 0, kept = 0;');
  conditions.forEach((condition, index) => {
    const test: Body = (next) => out.line(`kept |= ${expressions.value(condition, next)} << row;`);
    if (index > 0) eachSetBit(out, test);
    else out.eachRow('base', 'Math.min(length, base + 32)', test);
    out.line('mask = kept; kept = 0;');
  });
  eachSetBit(out, body);
  out.line('}');
}

function readInput(out: SourceWriter, { layout, nulls }: Vector, vector: string): Variable {
  const slot = `${out.hoist(`${layout}_`, `${vector}.values`)}[row]`;
  if (layout === 'boxed') return { value: slot, isNull: `${slot} === null` };
  const isNull = nulls ? `${out.hoist('nulls', `${vector}.nulls`)}[row] === 1` : undefined;
  if (layout === 'int64')
    return { value: `${out.bindCallee(exactOfWords)}(${slot}, ${out.hoist('highs', `${vector}.highs`)}[row])`, isNull };
  if (layout === 'utf8')
    return { value: `${out.hoist('texts', `new ${out.bind(TextReader)}(${vector})`)}.at(row)`, isNull };
  if (layout === 'list' || layout === 'map' || layout === 'struct')
    return { value: `${out.hoist('read', `${out.bind(readerOf)}(${vector})`)}(row)`, isNull };
  if (layout !== 'dictionary') return { value: layout === 'boolean' ? `(${slot} === 1)` : slot, isNull };
  const dictionary = out.hoist('dictionary', `${vector}.dictionary`);
  const entry = isNull ? `${isNull} ? 0 : ${slot} + 1` : `${slot} + 1`;
  return { value: `${dictionary}[${slot}]`, isNull, encoding: { dictionary, entry } };
}

function writeUpdate(out: SourceWriter, expressions: ExpressionWriter, { call, target, group }: Update): void {
  out.block((skip) => {
    if (call.filter) expressions.require(call.filter, skip);
    const args = [expressions.value(group, skip), ...expressions.arguments(call, skip)];
    out.enter(call);
    out.line(`${out.bindAccumulator(target)}.add(${args.join(', ')});`);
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
