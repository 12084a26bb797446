import { stringArgument } from '../lib/js/arguments.js';
import type { Relation } from '../lib/plan/relation.js';
import { parseMultipartName } from '../lib/sql/parse.js';
import type { Backend, ViewName } from './backend.js';
import { perform } from './driver.js';

/** A view, as {@link Catalog.listTables} describes it. */
export interface TableInfo {
  readonly name: string;
  /** `['global_temp']` for a global view, and otherwise empty. */
  readonly namespace: readonly string[];
  readonly tableType: 'TEMPORARY' | 'MANAGED';
  readonly isTemporary: boolean;
}

/** A column, as {@link Catalog.listColumns} describes it. */
export interface ColumnInfo {
  readonly name: string;
  readonly dataType: string;
  readonly nullable: boolean;
}

const GLOBAL = 'global_temp';

const partsOf = (name: unknown): string[] => parseMultipartName(stringArgument(name, "A view's name"));

function viewName(name: unknown): ViewName {
  const parts = partsOf(name);
  const global = parts.length === 2 && parts[0].toLowerCase() === GLOBAL;
  return { name: global ? parts[1] : parts.join('.'), global };
}

const keyOf = ({ name, global }: ViewName): string => `${global} ${name.toLowerCase()}`;

/** A view, as it is defined at this moment. */
export function viewRelation(backend: Backend, name: unknown): Relation {
  return backend.pin({ kind: 'named', name: partsOf(name) });
}

/** `session.catalog`: the Session's views and functions. */
export class Catalog {
  private readonly backend: Backend;

  /** @internal */
  constructor(backend: Backend) {
    this.backend = backend;
  }

  /** The views, by name. The global ones come too when `database` is `'global_temp'`. */
  async listTables(database?: string | null): Promise<TableInfo[]> {
    const withGlobal = stringArgument(database ?? '', "A database's name").toLowerCase() === GLOBAL;
    return (await perform(() => this.backend.views()))
      .filter(({ global }) => withGlobal || !global)
      .sort((left, right) => (left.name < right.name ? -1 : 1))
      .map(({ name, global, permanent }) => ({
        name,
        namespace: global ? [GLOBAL] : [],
        tableType: permanent ? 'MANAGED' : 'TEMPORARY',
        isTemporary: !permanent,
      }));
  }

  /** Whether there is a view of this name. */
  async tableExists(name: string): Promise<boolean> {
    const wanted = keyOf(viewName(name));
    return (await perform(() => this.backend.views())).some((view) => keyOf(view) === wanted);
  }

  /** The columns of a view. */
  async listColumns(name: string): Promise<ColumnInfo[]> {
    const { fields } = await perform(() => this.backend.schema(viewRelation(this.backend, name)));
    return fields.map(({ name, dataType, nullable }) => ({ name, dataType: dataType.simpleString(), nullable }));
  }

  /** The functions that SQL can call, built in or registered, by name. */
  async listFunctions(): Promise<{ readonly name: string }[]> {
    return (await perform(() => this.backend.functionNames())).toSorted().map((name) => ({ name }));
  }

  /** Whether SQL can call a function of this name. */
  async functionExists(name: string): Promise<boolean> {
    const wanted = stringArgument(name, "A function's name").toLowerCase();
    return (await perform(() => this.backend.functionNames())).includes(wanted);
  }

  /** Removes a view at once, and tells whether there was one. */
  async dropTempView(name: string): Promise<boolean> {
    return this.backend.dropView({ ...viewName(name), global: false });
  }

  /** Like {@link dropTempView}, for a global view. */
  async dropGlobalTempView(name: string): Promise<boolean> {
    return this.backend.dropView({ ...viewName(name), global: true });
  }
}
