// SQL that the two engines spell differently.
export const either = (spark, duckdb) => `⟦${spark}¦${duckdb}⟧`;

function spelt(sql, replacement) {
  const resolved = sql.replace(/⟦([^⟦¦⟧]*)¦([^⟦¦⟧]*)⟧/g, replacement);
  return resolved === sql ? sql : spelt(resolved, replacement);
}

export const forSpark = (sql) => spelt(sql, '$1');
export const forDuckDB = (sql) => spelt(sql, '$2');

export const listOf = (items) => either(`array(${items})`, `[${items}]`);
export const recordOf = (n, words) =>
  either(`named_struct('n', ${n}, 'words', ${listOf(words)})`, `{'n': CAST(${n} AS INT), 'words': ${listOf(words)}}`);
