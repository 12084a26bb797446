/**
 * Spark's functions, under Spark's names. Each builds a Column, and SQL calls it by the same name.
 *
 * ```ts
 * import { functions as F } from 'flintframe';
 * import { upper } from 'flintframe/functions'; // Or one by one.
 * ```
 *
 * These rules hold unless a function says otherwise.
 *
 * - **Arguments.** Each may be a Column or a JS value. As in PySpark, a string names a column, except at a parameter
 *   marked "Column or value". Write `lit('text')` for text and `col('name')` for a column, and it is right anywhere.
 * - **Types.** An argument is cast to its parameter's type where Spark does that, as from text to a date or a number.
 * - **NULL.** A NULL argument gives NULL. An aggregate skips such rows, and gives NULL for a group with no other.
 * - **ANSI mode** is on, as in Spark 4: overflow, division by zero and malformed text fail the query. With
 *   `spark.sql.ansi.enabled` set to false they give NULL or wrap around. The `try_` functions give NULL in both modes.
 * @module
 */
// Registering gives each function its name.
import './built-ins.js';

export * from './catalogue.js';
