// Tables in memory as blocks, and local blocks as pages that other threads can read.
import type { Task } from '../../task.js';
import type { Batch, Vector } from '../../vector/vector.js';
import { sharedPage } from './block-writer.js';
import { type Block, isPage } from './block.js';
import { noteLasting } from './dictionaries.js';
import { type Page, PageEncoder } from './page.js';
import type { Lease } from './shared-memory.js';

/** A table's column is copied into shared memory once, and the copy lives as long as the column does. */
const lastingPages = new WeakMap<Vector, Page>();

/** The same list with only the items at some indexes, which keep their places. */
export function only<Item>(items: readonly Item[], indexes: readonly number[]): Item[] {
  const kept: Item[] = [];
  for (const index of indexes) kept[index] = items[index];
  return kept;
}

/** They count for nothing in the budget. @nodeOnly */
export function memoryBlocks(batches: readonly Batch[], indexes: readonly number[]): Block[] {
  for (const { columns } of batches) {
    for (const column of indexes.map((index) => columns[index]))
      if (column.layout === 'dictionary') noteLasting(column);
  }
  return batches.map(({ length, columns }) => ({ rows: length, bytes: 0, columns: only(columns, indexes) }));
}

/** @param lease For blocks that are not a table's. @nodeOnly */
export function* shareBlocks(blocks: readonly Block[], lease: Lease | undefined): Task<Block[]> {
  function pageOf(column: Vector | Page): Page {
    if (isPage(column)) return column;
    if (lease) return sharedPage(new PageEncoder([column]), lease);
    if (!lastingPages.has(column)) lastingPages.set(column, sharedPage(new PageEncoder([column])));
    return lastingPages.get(column) as Page;
  }
  const shared: Block[] = [];
  for (const block of blocks) {
    shared.push({ ...block, columns: block.columns.map(pageOf) });
    yield;
  }
  return shared;
}

/** The blocks, with the shared copies of their columns of text. @nodeOnly */
export function withTextPages(blocks: readonly Block[], shared: readonly Block[]): Block[] {
  return blocks.map((block, at) => ({
    ...block,
    columns: block.columns.map((column, index) => {
      const page = shared[at].columns[index];
      return isPage(page) && page.shape.layout === 'utf8' ? page : column;
    }),
  }));
}
