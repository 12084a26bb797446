// What Spark added after 4.0 takes no name away, and what is left out says so.
import test from 'ava';
import { Session } from 'flintframe';

const WORDS = ['qualify', 'recursive', 'unnest', 'ordinality', 'quote', 'hmac', 'time_bucket', 'begin', 'level'];

test('a new word still names a column, a table and a common table', async (t) => {
  const session = new Session();
  for (const word of WORDS) {
    const queries = [
      `SELECT 1 ${word}`,
      `SELECT 1 ${word} FROM range(1) ${word}`,
      `SELECT ${word} FROM VALUES (1) ${word}(${word}) WHERE ${word} = 1`,
      `SELECT ${word}.${word} FROM (SELECT 1 ${word}) ${word} LEFT JOIN range(1) ON true ORDER BY ${word}`,
      `WITH ${word} AS (SELECT 1 AS ${word}) SELECT * FROM ${word} LIMIT 1`,
      `WITH ${word}(${word}) AS (SELECT 1) SELECT * FROM ${word} ${word} LIMIT 1;`,
      `SELECT ${word} FROM range(1) LATERAL VIEW explode(array(1)) t ${word}`,
    ];
    for (const query of queries) t.deepEqual(await session.sql(query).collect(), [{ [word]: 1 }], query);
  }
});

test("a user's function may have the name of a newer one", async (t) => {
  const session = new Session();
  session.sql("CREATE TEMP FUNCTION quote(s STRING) RETURN '<' || s || '>'");
  session.sql('CREATE TEMP FUNCTION unnest(n INT) RETURNS TABLE RETURN SELECT n + 1 AS next');
  session.sql('CREATE TEMP FUNCTION to_time(n INT) RETURN -n');
  const row = await session.sql("SELECT quote('a') AS q, to_time(next) AS n FROM unnest(1)").first();
  t.deepEqual(row, { q: '<a>', n: -2 });
});

test('a named parameter after a keyword is no variant path', async (t) => {
  const query = 'SELECT CASE :a WHEN :a THEN :b ELSE :a END AS x WHERE :a BETWEEN :a AND :b AND NOT :a > :b LIMIT :a';
  t.deepEqual(await new Session().sql(query, { a: 1, b: 2 }).collect(), [{ x: 2 }]);
});

test('what is left out fails with its name', async (t) => {
  const session = new Session();
  const reasons = {
    "SELECT TIME '10:00'": /TIME type/,
    "SELECT CAST('10:00' AS TIME(3))": /TIME type/,
    'SELECT make_time(1, 2, 3)': /TIME type/,
    'SELECT CAST(NULL AS GEOMETRY(ANY))': /GEOMETRY/,
    "SELECT st_geomfromwkb(X'00')": /GEOMETRY/,
    'SELECT kll_sketch_agg_bigint(1)': /KLL/,
    'SELECT theta_sketch_agg(1)': /Theta/,
    'SELECT tuple_sketch_agg_double(1, 1D)': /tuple/,
    'BEGIN SELECT 1; END': /scripting/,
    'main: BEGIN SELECT 1; END': /scripting/,
  };
  for (const [query, message] of Object.entries(reasons)) {
    const error = await t.throwsAsync(async () => session.sql(query).collect(), { message });
    t.regex(error.condition, /^UNSUPPORTED_/);
  }
});

test('a damaged top-k sketch is refused or read, and never crashes', async (t) => {
  const session = new Session();
  const { state } = await session.sql("SELECT approx_top_k_accumulate('v' || id % 3) AS state FROM range(9)").first();
  const estimate = (sketch) =>
    session.sql`SELECT approx_top_k_estimate(struct(${sketch}, 10, string(NULL), ${state.itemDataTypeDDL}))`.collect();
  await t.notThrowsAsync(estimate(state.sketch));
  for (let at = 0; at < state.sketch.length; at++) {
    t.is((await t.throwsAsync(estimate(state.sketch.slice(0, at)))).condition, 'INVALID_SKETCH');
    await estimate(state.sketch.with(at, 0xff)).catch((error) => t.is(error.condition, 'INVALID_SKETCH'));
  }
});

test('a variant path cannot ask for a value of any size', async (t) => {
  const session = new Session();
  for (const path of ['$[2000000000]', `$${'.a'.repeat(100_000)}`]) {
    const error = await t.throwsAsync(session.sql`SELECT try_variant_set(parse_json('[]'), ${path}, 1)`.collect());
    t.is(error.condition, 'LIMIT_EXCEEDED');
  }
});
