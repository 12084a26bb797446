import { STRING, scalar, synonym } from '../define/index.js';

const fixedText = (text: string, display?: string) =>
  scalar({ args: [], returns: STRING, nullable: false, display, kernel: () => text });

/**
 * The version of Spark whose answers flintframe gives, and a word where Spark has its revision.
 * @example range(1).select(F.substring_index(F.version(), ' ', 1)) // 4.0.5
 * @example sql`SELECT split(version(), ' ')[0]` // 4.0.5
 */
export const version = fixedText('4.0.5 flintframe');

/**
 * The user who runs the query. In-process it is `'anonymous'`, so that SQL learns nothing of its host.
 * @example range(1).select(F.current_user()) // varies
 * @example sql`SELECT current_user()` // varies
 */
export const current_user = fixedText('anonymous');

/**
 * Another name for {@link current_user}.
 * @example range(1).select(F.user()) // varies
 * @example sql`SELECT user()` // varies
 */
export const user = synonym(current_user);

/**
 * Another name for {@link current_user}.
 * @example range(1).select(F.session_user()) // varies
 * @example sql`SELECT session_user()` // varies
 */
export const session_user = synonym(current_user);

/**
 * The name of the session's catalog.
 * @example range(1).select(F.current_catalog()) // spark_catalog
 * @example sql`SELECT current_catalog()` // spark_catalog
 */
export const current_catalog = fixedText('spark_catalog');

/**
 * The name of the session's schema.
 * @example range(1).select(F.current_schema()) // default
 * @example sql`SELECT current_schema()` // default
 */
export const current_schema = fixedText('default', 'current_schema');

/**
 * Another name for {@link current_schema}.
 * @example range(1).select(F.current_database()) // default
 * @example sql`SELECT current_database()` // default
 */
export const current_database = synonym(current_schema);
