// The steps that keep some of the rows: limits, samples and DISTINCT.
import { invalidArgument } from '../../errors/general.js';
import { incomparableColumn, invalidRowCount } from '../../errors/queries.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { invoke, newColumn } from '../../plan/bound-nodes.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Bound, Reference } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import { generateRows, where } from '../../plan/plan-nodes.js';
import type { Plan } from '../../plan/plan.js';
import type { Deduplicate, Hint, Sample, Slice } from '../../plan/relation.js';
import { ArrayType, BOOLEAN, VOID } from '../../types/data-type.js';
import { containsType } from '../../types/predicates.js';
import { XorShiftRandom } from '../../values/number/random.js';
import { type Context, resolve } from '../context.js';
import { withSessionsMerged } from '../lowering/time-windows.js';
import { namesIn, namesReachingBack } from '../namespace.js';
import { type Field, type Scope, fieldOf, fieldsNamed, freshScope } from '../scope.js';
import { withoutRowLimit } from './common-tables.js';

const ROUNDING_SLACK = 1e-6;

export function resolveSlice({ kind, count: written, all }: Slice, given: Scope, context: Context): Scope {
  const input = kind === 'limit' ? { ...given, plan: withoutRowLimit(given.plan) } : given;
  if (all) return input;
  const bound = resolve(written, namesIn(input, context));
  const refuse = (reason: string): Error => invalidRowCount(reason, kind, bound.text);
  if (!isFoldable(bound)) throw refuse('IS_UNFOLDABLE');
  if (bound.type.kind !== 'int') throw refuse('DATA_TYPE');
  const count = evaluateConstant(bound) as number | null;
  if (count === null) throw refuse('IS_NULL');
  if (count < 0) throw refuse('IS_NEGATIVE');
  const slice = kind === 'offset' ? { offset: count, count: Infinity } : { offset: 0, count };
  const plan: Plan =
    kind === 'tail' ? { kind, input: input.plan, count } : { kind: 'limit', input: input.plan, ...slice };
  return { ...input, plan };
}

/** The columns of fields that must be compared with each other. */
export function comparableColumns(fields: readonly Field[]): Bound[] {
  for (const { name, column } of fields) {
    for (const kind of ['map', 'variant'] as const) {
      if (containsType(column.type, (type) => type.kind === kind)) throw incomparableColumn(name, kind);
    }
  }
  return fields.map(({ column }) => column);
}

export function resolveDeduplicate({ names, sealed }: Deduplicate, input: Scope, context: Context): Scope {
  const fields = names?.flatMap((name) => fieldsNamed(input.fields, name, context.settings)) ?? input.fields;
  const columns = comparableColumns(fields);
  const draft = { plan: input.plan };
  const keys = withSessionsMerged(columns, input, draft, context);
  const shown = input.fields.map((field) => {
    const key = keys[columns.indexOf(field.column)] as Reference | undefined;
    return key && key !== field.column ? fieldOf(field.name, key, field) : field;
  });
  const plan: Plan = { kind: 'distinct', input: draft.plan, keys };
  return sealed ? freshScope(plan, shown) : { ...input, plan, fields: shown };
}

const BERNOULLI = defineOperation('sample', (seed: Sample['seed'], lower: number, upper: number) => {
  const random = new XorShiftRandom(seed);
  return (): boolean => {
    const draw = random.nextDouble();
    return draw >= lower && draw < upper;
  };
});

/** Each row comes a Poisson-distributed number of times. */
const POISSON = defineOperation('sample with replacement', (seed: Sample['seed'], fraction: number) => {
  const random = new XorShiftRandom(seed);
  return (): null[] => {
    const repeats: null[] = [];
    for (let product = random.nextDouble(); product > Math.exp(-fraction); product *= random.nextDouble())
      repeats.push(null);
    return repeats;
  };
});

export function resolveSample({ lower, upper, withReplacement, seed }: Sample, input: Scope): Scope {
  const fraction = upper - lower;
  if (!(fraction >= -ROUNDING_SLACK && (withReplacement ? fraction < 700 : fraction <= 1 + ROUNDING_SLACK))) {
    throw invalidArgument(`A sample's fraction must be from 0 to ${withReplacement ? 700 : 1}, not ${fraction}.`);
  }
  if (!withReplacement) {
    const chosen = invoke('sample', BOOLEAN, [], BERNOULLI(seed, lower, upper), { volatile: true });
    return { ...input, plan: where(input.plan, [chosen]) };
  }
  const copy = newColumn({ type: VOID, nullable: true, text: 'copy' });
  return {
    ...input,
    plan: generateRows(
      input.plan,
      copy,
      invoke('sample', new ArrayType(VOID), [], POISSON(seed, fraction), { volatile: true }),
    ),
  };
}

/** In-process a hint keeps all the rows as they are, but the columns to partition by must exist. */
export function resolveHint({ name, parameters }: Hint, input: Scope, context: Context): Scope {
  for (const parameter of /^repartition/i.test(name) ? parameters : []) {
    resolve(parameter.kind === 'sortOrder' ? parameter.child : parameter, namesReachingBack(input, context));
  }
  return input;
}
