import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sql } from 'flintframe';
import { folderWith } from '../files/folder.js';

/** Tables that Delta Lake 4.0.1 wrote on Spark. `answers.jsonl` has what it read from them. */
export const TABLES = fileURLToPath(new URL('../data/delta', import.meta.url));

export const logName = (version, ending = 'json') => `_delta_log/${String(version).padStart(20, '0')}.${ending}`;

export function copyOf(t, table) {
  const path = folderWith(t);
  cpSync(`${TABLES}/${table}`, path(), { recursive: true });
  return path;
}

export const protocol = (...readerFeatures) => ({
  protocol: { minReaderVersion: 3, minWriterVersion: 7, readerFeatures, writerFeatures: readerFeatures },
});

/** @param columns Each is a name, a type, and perhaps metadata. */
export function metadata(columns, more = {}) {
  const fields = columns.map(([name, type, notes = {}]) => ({ name, type, nullable: true, metadata: notes }));
  const schemaString = JSON.stringify({ type: 'struct', fields });
  return { metaData: { id: 'a', format: { provider: 'parquet' }, schemaString, partitionColumns: [], ...more } };
}

/** A table to which a test adds files and commits. */
export function newTable(t) {
  const path = folderWith(t);
  function put(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  return {
    path,
    put,
    commit: (version, ...actions) =>
      put(logName(version), actions.map((action) => `${JSON.stringify(action)}\n`).join('')),
    /** Writes a query's rows, and gives the action that adds them. */
    async add(name, query, more = {}) {
      const bytes = await sql(query).write.toBytes({ format: 'parquet' });
      put(name, bytes);
      return { add: { path: encodeURI(name), size: bytes.length, modificationTime: 0, partitionValues: {}, ...more } };
    },
  };
}
