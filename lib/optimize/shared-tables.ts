// Making a plan's rows a table that several places of a query read.
import { internalError } from '../errors/general.js';
import { newColumn } from '../plan/bound-nodes.js';
import type { Reference } from '../plan/bound.js';
import { estimate, estimateLike } from '../plan/estimates.js';
import { outputColumns } from '../plan/plan-tree.js';
import type { Plan, Scan, Share } from '../plan/plan.js';
import { StructType, field } from '../types/data-type.js';
import type { Table } from '../vector/table.js';

export class SharedTable {
  private readonly table: Table;

  /** @param description What `explain()` calls it. */
  constructor(
    private readonly source: Plan,
    description: string,
    readonly columns: readonly Reference[] = outputColumns(source),
  ) {
    this.table = {
      schema: new StructType(columns.map(({ text, type }) => field(text, type))),
      description,
      estimatedRows: estimate(source).rows,
      scan() {
        throw internalError('A shared table was read outside the node that fills it');
      },
    };
    estimateLike(this.table, source, columns);
  }

  /** A scan that gives the table's columns under these ids. */
  scan(as: readonly Reference[] = this.columns): Scan {
    return { kind: 'scan', table: this.table, columns: as.map((column, index) => ({ column, index })), hints: [] };
  }

  /** A scan that gives some of the table's columns under new ids. */
  copyOf(wanted: readonly Reference[]): { plan: Scan; columns: Reference[] } {
    const indexes = new Map(this.columns.map(({ id }, index) => [id, index]));
    const columns = wanted.map((column) => ({ column: newColumn(column), index: indexes.get(column.id) as number }));
    return { plan: { ...this.scan(), columns }, columns: columns.map(({ column }) => column) };
  }

  /** Lets `input` scan the table. */
  around(input: Plan): Share {
    return { kind: 'share', table: this.table, source: this.source, columns: this.scan().columns, input };
  }
}
