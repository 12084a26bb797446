// CASE and coalesce of text, as bytes. A branch is evaluated only on the rows that reach it.
import { viewOf } from '../bytes.js';
import { constant } from '../plan/bound-nodes.js';
import type { Bound, Reference } from '../plan/bound.js';
import { INT } from '../types/data-type.js';
import { allRows, keepRows, rowsWhere, takeInts } from '../vector/take.js';
import { TextBuilder, asUtf8, totalSpan } from '../vector/text.js';
import { type Batch, type Utf8Vector, type Vector, pickColumns } from '../vector/vector.js';
import { positionsOf } from './columns.js';
import { readingFrom } from './loops.js';
import { repeater } from './vector-call.js';
import type { Compiler } from './vectorize.js';

/** The values of some rows. */
interface Part {
  readonly rows: Int32Array;
  readonly texts: Utf8Vector;
}

type Branch = (batch: Batch, rows: Int32Array) => Part;

function branchOf(node: Bound, available: readonly Reference[], { compile }: Compiler): Branch {
  if (node.kind === 'constant') {
    const repeat = repeater(node);
    return (_, rows) => ({ rows, texts: asUtf8(repeat(rows.length)) });
  }
  const { inputs, run } = compile([node]);
  const positions = positionsOf(inputs, available);
  return (batch, rows) => ({ rows, texts: asUtf8(run(keepRows(pickColumns(batch, positions), rows)).columns[0]) });
}

/** The parts' bytes are copied unless all but the empty ones share theirs. A row that no part has is NULL. */
function merged(parts: readonly Part[], length: number): Vector {
  const [values, ends, nulls] = [new Int32Array(length), new Int32Array(length), new Uint8Array(length).fill(1)];
  const buffers = new Set(parts.map(({ texts }) => texts.bytes).filter((bytes) => bytes.length > 0));
  const size = buffers.size > 1 ? parts.reduce((sum, { texts }) => sum + totalSpan(texts), 0) : 0;
  const copies = buffers.size > 1 ? new TextBuilder(length, size) : undefined;
  for (const { rows, texts } of parts) {
    const view = viewOf(texts.bytes);
    for (let index = 0; index < rows.length; index++) {
      if (texts.nulls !== null && texts.nulls[index] === 1) continue;
      const row = rows[index];
      copies?.append(view, texts.values[index], texts.ends[index]);
      values[row] = copies ? copies.offsets[copies.length - 1] : texts.values[index];
      ends[row] = copies ? copies.offsets[copies.length] : texts.ends[index];
      nulls[row] = 0;
    }
  }
  const [bytes = new Uint8Array(0)] = copies ? [copies.bytes] : buffers;
  return { layout: 'utf8', values, ends, nulls: nulls.includes(1) ? nulls : null, bytes };
}

function firstPresent(branches: readonly Branch[], batch: Batch): Part[] {
  const parts: Part[] = [];
  let rows = allRows(batch.length);
  for (const branch of branches) {
    const part = branch(batch, rows);
    parts.push(part);
    if (!part.texts.nulls?.includes(1)) break;
    rows = takeInts(rows, rowsWhere(part.texts.nulls, 1));
  }
  return parts;
}

function chosen(branches: readonly Branch[], batch: Batch, choices: Int32Array): Part[] {
  const counts = new Int32Array(branches.length);
  for (let row = 0; row < choices.length; row++) counts[choices[row]]++;
  const rows = branches.map((_, index) => new Int32Array(counts[index]));
  for (let row = choices.length - 1; row >= 0; row--) rows[choices[row]][--counts[choices[row]]] = row;
  return branches.flatMap((branch, index) => (rows[index].length > 0 ? branch(batch, rows[index]) : []));
}

export function vectorChoice(
  node: Bound,
  available: readonly Reference[],
  compiler: Compiler,
): (batch: Batch) => Vector {
  const { kind, args } = node;
  const isResult = (index: number): boolean => kind === 'coalesce' || index % 2 === 1 || index === args.length - 1;
  const branches = args.filter((_, index) => isResult(index)).map((arg) => branchOf(arg, available, compiler));
  const joined = (parts: readonly Part[], length: number): Vector =>
    parts.length === 1 ? parts[0].texts : merged(parts, length);
  if (kind === 'coalesce') return (batch) => joined(firstPresent(branches, batch), batch.length);
  const numbered = args.map((arg, index) => (isResult(index) ? constant(INT, index >> 1) : arg));
  const choose = readingFrom(available, compiler.compile([{ ...node, type: INT, args: numbered }]));
  return (batch) => joined(chosen(branches, batch, choose(batch).columns[0].values as Int32Array), batch.length);
}
