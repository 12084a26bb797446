// A function over a window: its partitions, order and frame.
import { keyNotGroupable } from '../../errors/grouping.js';
import { undefinedWindow } from '../../errors/names.js';
import { invalidQuery } from '../../errors/queries.js';
import { excerpt } from '../../errors/text.js';
import {
  distinctOverWindow,
  needsWholePartition,
  notAWindowFunction,
  partitionNotOrderable,
} from '../../errors/windows.js';
import { orderText } from '../../plan/bound-nodes.js';
import { replaceIn } from '../../plan/bound-tree.js';
import type { AggregateCall, Bound, BoundOrder, BoundOver, WindowCall } from '../../plan/bound.js';
import { type Over, type WindowDefinition, analyzed } from '../../plan/expression.js';
import { containsType, isOrderable } from '../../types/predicates.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { bindCall } from './calls.js';
import { unwrapSql } from './labels.js';
import { resolveOrder } from './orders.js';
import { type ResolvedFrame, resolveFrame } from './window-frame.js';

function definitionOf(window: WindowDefinition | string, { windows, settings }: Context): WindowDefinition {
  let found = window;
  for (let steps = 0; typeof found === 'string'; steps++) {
    const next = windows.get(settings.fold(found));
    if (next === undefined || steps > windows.size) throw undefinedWindow(found);
    found = next;
  }
  return found;
}

export function resolveOver({ child, window }: Over, names: Namespace): Bound {
  const definition = definitionOf(window, names.context);
  const partitionBy = definition.partitionBy.map((key) => resolve(key, names));
  const unfit = partitionBy.find(({ type }) => containsType(type, ({ kind }) => kind === 'variant'));
  if (unfit) throw keyNotGroupable(unfit);
  const unordered = partitionBy.find(({ type }) => !isOrderable(type));
  if (unordered) throw partitionNotOrderable(unordered);
  const orderBy = definition.orderBy.map((order) => resolveOrder(order, names));
  const call = unwrapSql(child, names.context.settings);
  if (call.kind !== 'call') throw notAWindowFunction(resolve(call, names).text);

  // An aggregate among the arguments belongs to the query's grouping. Only those that the call itself makes are windowed.
  const own: Bound[] = [];
  const args = call.args.map((arg) => {
    if (['star', 'lambda', 'namedArgument', 'literal', 'attribute'].includes(arg.kind)) return arg;
    const bound = resolve(arg, names);
    replaceIn(bound, (node) => void own.push(node));
    return analyzed(bound);
  });
  const bound = bindCall({ ...call, args }, names, orderBy);
  const isArgument = (node: Bound): boolean =>
    own.some((other) => other.kind === node.kind && other.args === node.args);
  const frame = resolveFrame(definition.frame, orderBy, names);
  let frameText: string | undefined;
  const windowed = replaceIn(bound, (node) => {
    if (node.kind !== 'aggregate' && node.kind !== 'windowFunction' && node.kind !== 'over') return undefined;
    if (node.kind === 'over' || isArgument(node)) return node;
    frameText = checkedFrameText(node, frame, orderBy, definition.frame !== undefined);
    const { type, nullable, text } = node;
    return {
      kind: 'over',
      type,
      nullable,
      text,
      args: [],
      call: node,
      partitionBy,
      orderBy,
      frame: frame.bound,
    } satisfies BoundOver;
  });
  if (frameText === undefined) throw notAWindowFunction(bound.text);
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => key.text).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map(orderText).join(', ')}`,
    frameText,
  ];
  return { ...windowed, text: `${bound.text} OVER (${clauses.filter(Boolean).join(' ')})` };
}

function checkedFrameText(
  call: AggregateCall | WindowCall,
  frame: ResolvedFrame,
  orderBy: readonly BoundOrder[],
  frameGiven: boolean,
): string {
  if (call.kind === 'aggregate') {
    if (call.distinct) throw distinctOverWindow(call.text);
    const isWhole = orderBy.length === 0 && frame.bound.lower === 'unbounded' && frame.bound.upper === 'unbounded';
    if (call.needsWholePartition && !isWhole) throw needsWholePartition(call.text);
    if (call.filter) throw invalidQuery(`${excerpt(call.text)} cannot have FILTER over a window. Use CASE inside it.`);
    return frame.text;
  }
  if (orderBy.length === 0) throw invalidQuery(`${excerpt(call.text)} needs a window with an order.`);
  if (call.frameText === undefined) return frame.text;
  if (frameGiven && frame.text !== call.frameText) throw invalidQuery(`${excerpt(call.text)} takes no window frame.`);
  return call.frameText;
}
