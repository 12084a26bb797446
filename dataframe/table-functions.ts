import type { Column } from '../functions/column.js';
import { columnOrLiteral } from '../functions/inputs.js';
import type { LiteralValue } from '../functions/typing/js-values.js';
import { DataFrame } from './data-frame.js';
import type { Session } from './session.js';

/** `session.tvf`: the functions that give a table. Their arguments are constants, or in a lateral join outer columns. */
export class TableValuedFunctions {
  private readonly session: Session;

  /** @internal */
  constructor(session: Session) {
    this.session = session;
  }

  /** The same as {@link Session.range}. */
  range(...args: Parameters<Session['range']>): DataFrame<{ id: number }> {
    return this.session.range(...args);
  }

  /** A row for each element of an array or entry of a map. */
  explode(collection: LiteralValue): DataFrame {
    return this.call('explode', [collection]);
  }

  /** Like {@link explode}, with one row of NULLs for an empty or NULL collection. */
  explode_outer(collection: LiteralValue): DataFrame {
    return this.call('explode_outer', [collection]);
  }

  /** Like {@link explode}, with each position in `pos`. */
  posexplode(collection: LiteralValue): DataFrame {
    return this.call('posexplode', [collection]);
  }

  /** Like {@link posexplode}, with one row of NULLs for an empty or NULL collection. */
  posexplode_outer(collection: LiteralValue): DataFrame {
    return this.call('posexplode_outer', [collection]);
  }

  /** A row for each struct of an array. */
  inline(structs: LiteralValue): DataFrame {
    return this.call('inline', [structs]);
  }

  /** Like {@link inline}, with one row of NULLs for an empty or NULL array. */
  inline_outer(structs: LiteralValue): DataFrame {
    return this.call('inline_outer', [structs]);
  }

  /** A row for each element or field of a VARIANT. */
  variant_explode(variant: LiteralValue): DataFrame {
    return this.call('variant_explode', [variant]);
  }

  /** Like {@link variant_explode}, with one row of NULLs where that gives none. */
  variant_explode_outer(variant: LiteralValue): DataFrame {
    return this.call('variant_explode_outer', [variant]);
  }

  /** One row with some top-level fields of JSON text. */
  json_tuple(json: Column | string, ...fields: readonly (Column | string)[]): DataFrame {
    return this.call('json_tuple', [json, ...fields]);
  }

  /** The values, dealt into `count` rows. */
  stack(count: Column | number, ...values: readonly LiteralValue[]): DataFrame {
    return this.call('stack', [count, ...values]);
  }

  /** The collations that strings can have. */
  collations(): DataFrame {
    return this.call('collations', []);
  }

  /** The keywords of Spark SQL. */
  sql_keywords(): DataFrame {
    return this.call('sql_keywords', []);
  }

  private call(name: string, values: readonly unknown[]): DataFrame {
    const call = { kind: 'call', name, args: values.map(columnOrLiteral) } as const;
    return new DataFrame(this.session, { kind: 'tableFunction', call });
  }
}
