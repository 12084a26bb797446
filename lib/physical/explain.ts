// A physical plan as indented text, its last step first.
import { escapeControls } from '../errors/text.js';
import { orderText } from '../plan/bound-nodes.js';
import { describeNode, listText } from '../plan/explain.js';
import { estimate } from '../plan/estimates.js';
import { inputsOf, nodesOf } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import type { StructType } from '../types/data-type.js';
import { isParallel } from './fragment.js';
import type { OperatorMetrics, PipelineMetrics, QueryMetrics } from './metrics.js';
import { type Exchange, type PhysicalPlan, type Pipeline, inputOf } from './physical-plan.js';

interface Line {
  readonly text: string;
  readonly below: readonly Line[];
}

const count = (number: number): string => Math.round(number).toLocaleString('en-US');
const size = (bytes: number): string =>
  bytes < 2 ** 20 ? `${Math.ceil(bytes / 2 ** 10)} kB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;

function usage({ memory, spilled }: Pick<OperatorMetrics, 'memory' | 'spilled'>): string {
  return `memory ${size(memory)}, spilled ${size(spilled)}`;
}

function placement(pipeline: Pipeline, metrics: PipelineMetrics | undefined): string {
  if (!isParallel(pipeline))
    return `on the calling thread${pipeline.sequential ? `, because of ${pipeline.sequential}` : ''}`;
  if (!metrics) return 'on all threads';
  return `on all threads: ${count(metrics.morsels)} morsels, ${count(metrics.byWorkers)} by workers, in ${count(metrics.milliseconds)} ms`;
}

function exchangeText({ kind, keys, filters, from }: Exchange): string {
  if (kind === 'range') return `Exchange range by ${keys.map(orderText).join(', ')}`;
  if (kind === 'hash') return `Exchange hash by ${listText(keys.map(({ key }) => key))}`;
  return `Exchange ${kind}${filters.map(({ column }) => `, runtime filter of ${from.columns[column].text}`).join('')}`;
}

/** The terms of a recursion run anew for each level, inside its one operator, so they have no metrics of their own. */
function termLines(node: Plan): Line[] {
  const below = node.kind === 'recursion' ? [node.anchor.plan, node.step.plan] : inputsOf(node);
  return below.map((input) => ({ text: describeNode(input), below: termLines(input) }));
}

function linesOf(pipeline: Pipeline, query: QueryMetrics | undefined): Line {
  const nodes = nodesOf(pipeline.plan);
  const metricsOf = (node: Plan): OperatorMetrics | undefined => query?.get(pipeline)?.operators[nodes.indexOf(node)];
  function measured(node: Plan): string {
    const own = metricsOf(node);
    if (!own) return query ? '  (not run)' : '';
    const alone = (measure: 'milliseconds' | 'spilled'): number =>
      Math.max(
        inputsOf(node).reduce((left, input) => left - (metricsOf(input)?.[measure] ?? 0), own[measure]),
        0,
      );
    const time = alone('milliseconds').toFixed(1);
    return `  (rows ${count(own.rows)}, estimated ${count(estimate(node).rows)}, time ${time} ms, ${usage({ ...own, spilled: alone('spilled') })})`;
  }
  function lineOf(node: Plan): Line {
    const input = node.kind === 'scan' ? pipeline.inputs.find(({ id }) => id === inputOf(node.table)) : undefined;
    if (input && input.kind !== 'table') {
      const metrics = query?.get(input.from);
      const moved = metrics ? `  (rows ${count(metrics.operators[0].rows)}, ${usage(metrics)})` : '';
      return {
        text: `${exchangeText(input)}, from rows made ${placement(input.from, metrics)}${moved}`,
        below: [linesOf(input.from, query)],
      };
    }
    const filters =
      input?.filters
        .map(({ column }) => `, runtime filter on ${input.table.schema.fields[column]?.name ?? column}`)
        .join('') ?? '';
    const below = node.kind === 'recursion' ? termLines(node) : inputsOf(node).map(lineOf);
    return { text: describeNode(node) + filters + measured(node), below };
  }
  return lineOf(pipeline.plan);
}

/** @param metrics Those of a run of the plan, if it was run. */
export function explainPlan({ root, shared }: PhysicalPlan, schema: StructType, metrics?: QueryMetrics): string {
  const texts: string[] = [];
  const add = ({ text, below }: Line, indent: string, isLast: boolean): void => {
    texts.push(`${indent}${isLast ? '+- ' : ':- '}${text}`);
    below.forEach((line, index) => add(line, indent + (isLast ? '   ' : ':  '), index === below.length - 1));
  };
  const titled = [
    { title: `Output [${schema.fields.map(({ name }) => name).join(', ')}]`, from: root },
    ...shared.map(({ table, from }) => ({ title: `Share ${listText(from.columns)} as ${table.description}`, from })),
  ];
  for (const { title, from } of titled) {
    texts.push(`${title}, ${placement(from, metrics?.get(from))}`);
    add(linesOf(from, metrics), '', true);
  }
  return texts.map(escapeControls).join('\n');
}
