import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { read } from 'flintframe';
import { compile } from '../types/compiler.js';
import { PETS, folderWith, run, start } from './command.js';

const AGES = 'SELECT kind, sum(age) AS years FROM pets GROUP BY kind ORDER BY kind';
const CSV = ['--format', 'csv'];
const success = (stdout) => ({ status: 0, stdout, stderr: '' });
const YEARS = success('kind,years\ncat,5\ndog,11\n');

test.serial('prints a table, CSV or JSON Lines', async (t) => {
  const folder = folderWith(t);
  const table = '+----+-----+\n|kind|years|\n+----+-----+\n|cat |5    |\n|dog |11   |\n+----+-----+\n';
  t.deepEqual(await run(folder, [AGES, 'pets.csv']), success(table));
  t.deepEqual(await run(folder, [AGES, 'pets.csv', ...CSV]), YEARS);
  const lines = '{"kind":"cat","years":5}\n{"kind":"dog","years":11}\n';
  t.deepEqual(await run(folder, ['--format', 'jsonl', AGES, 'pets.csv']), success(lines));
  t.regex((await run(folder, ['SELECT * FROM range(9)', '-n', '2'])).stdout, /only showing top 2 rows\n$/);
});

test.serial('finds the name and the format of each kind of input', async (t) => {
  const files = { 'a/pets.csv.gz': gzipSync(PETS), 'b/pets/part.csv': PETS, 'c/pets.dat': PETS, 'other.csv': PETS };
  const folder = folderWith(t, files);
  for (const input of ['a/pets.csv.gz', 'b/pets/', 'b/pets/*.csv', 'c/pets.dat', 'pets=other.csv'])
    t.deepEqual(await run(folder, [AGES, input, ...CSV]), YEARS, input);
});

test.serial('reads standard input as data or as statements', async (t) => {
  const folder = folderWith(t);
  t.deepEqual(await run(folder, [AGES, 'pets=-', ...CSV], gzipSync(PETS)), YEARS);
  t.deepEqual(await run(folder, ['SELECT a.b FROM stdin', '-', ...CSV], '{"a":{"b":1}}\n'), success('b\n1\n'));
  t.deepEqual(await run(folder, ['pets.csv', ...CSV], AGES), YEARS);
});

test.serial('writes every format, and reads it back', async (t) => {
  const folder = folderWith(t);
  for (const path of ['out.parquet', 'out.arrow', 'out.avro', 'out.xlsx', 'out.jsonl', 'out.csv.gz']) {
    t.deepEqual(await run(folder, ['SELECT * FROM pets', 'pets.csv', '-o', path]), success(''));
    t.deepEqual(await run(folder, [AGES, 'pets=-', ...CSV], readFileSync(join(folder, path))), YEARS, path);
  }
});

test.serial('replaces a file only when told to', async (t) => {
  const folder = folderWith(t);
  t.like(await run(folder, [AGES, 'pets.csv', '-o', 'pets.csv']), { status: 1 });
  t.is(readFileSync(join(folder, 'pets.csv'), 'utf8'), PETS);
  await run(folder, [AGES, 'pets.csv', '-o', 'pets.csv', '--mode', 'overwrite']);
  t.is(readFileSync(join(folder, 'pets.csv'), 'utf8'), YEARS.stdout);
});

test.serial('runs a script, and names its line in an error', async (t) => {
  const script = "-- one; comment\nCREATE TEMP VIEW v AS SELECT 'a;b' AS s;\nSELECT s FROM v;\n";
  const folder = folderWith(t, { 'good.sql': script, 'bad.sql': `${script}SELECT 1; SELECT nope FROM v` });
  t.deepEqual(await run(folder, ['--file', 'good.sql', ...CSV]), success('s\na;b\n'));
  t.deepEqual(await run(folder, [script, ...CSV]), success('s\na;b\n'));
  t.regex((await run(folder, ['--file', 'bad.sql'])).stderr, /^\[UNRESOLVED_COLUMN.*At line 4, column 18/s);
});

test.serial('takes settings and options', async (t) => {
  const folder = folderWith(t);
  const lenient = ['--conf', 'spark.sql.ansi.enabled=false'];
  t.deepEqual(await run(folder, ['SELECT 1 / 0 IS NULL AS n', ...lenient, ...CSV]), success('n\ntrue\n'));
  const options = ['--option', 'header=false', '--output-option', 'sep=;'];
  t.deepEqual(
    await run(folder, ['SELECT _c0, _c1 FROM pets LIMIT 1', 'pets.csv', ...options, ...CSV]),
    success('_c0;_c1\nname;kind\n'),
  );
});

test.serial('prints its help and its version', async (t) => {
  const folder = folderWith(t);
  t.regex((await run(folder, ['--help'])).stdout, /^Usage$/m);
  t.deepEqual(await run(folder, ['--version']), success(`${JSON.parse(readFileSync('package.json')).version}\n`));
});

test.serial('fails with a condition, a status and no stack trace', async (t) => {
  const folder = folderWith(t, { 'pets.csv': PETS, 'pets.json': '{}' });
  for (const [args, status, condition] of [
    [['SELEC 1'], 1, 'PARSE_SYNTAX_ERROR'],
    [['SELECT 1 / id FROM range(2)', ...CSV], 1, 'DIVIDE_BY_ZERO'],
    [['SELECT 1', 'missing.csv'], 1, 'PATH_NOT_FOUND'],
    [['--file', 'missing.sql'], 1, 'PATH_NOT_FOUND'],
    [['SELECT 1', '--nope'], 2, 'INVALID_USAGE'],
    [['SELECT 1', '--conf', 'key'], 2, 'INVALID_USAGE'],
    [['SELECT 1', '--format', 'pdf'], 2, 'INVALID_USAGE'],
    [['SELECT 1', '-o', 'out.pdf'], 2, 'INVALID_USAGE'],
    [['SELECT 1', 'pets.csv', 'pets.json'], 2, 'INVALID_USAGE'],
    [['-'], 2, 'INVALID_USAGE'],
  ]) {
    const result = await run(folder, args);
    t.like(result, { status, stdout: '' }, args.join(' '));
    t.true(result.stderr.startsWith(`[${condition}]`), result.stderr);
    t.notRegex(result.stderr, /^\s+at /m);
  }
});

test.serial('lets no control character of the data reach a terminal', async (t) => {
  const folder = folderWith(t);
  const red = "concat(char(27), '[31m')";
  for (const args of [[`SELECT ${red}`], [`SELECT ${red}`, ...CSV], [`SELECT raise_error(${red})`]]) {
    const { stdout, stderr } = await run(folder, args, '', { terminal: true });
    t.true((stdout + stderr).includes('\\u001b[31m'), stdout + stderr);
    t.false((stdout + stderr).includes('\x1b[31m'));
  }
});

test.serial('ends quietly when its reader does', async (t) => {
  const { child, ended, until } = start(folderWith(t), ['SELECT * FROM range(1000000000000)', ...CSV]);
  await until('id\n0\n');
  child.stdout.destroy();
  t.like(await ended, { status: 0, stderr: '' });
});

test.serial('shows progress, and leaves no file when interrupted', async (t) => {
  const folder = folderWith(t, {});
  const args = ['SELECT * FROM range(1000000000000) WHERE id % 9999 = 0', '-o', 'out.csv'];
  const { child, ended, until } = start(folder, args, { terminal: true });
  await until(' rows', 'stderr');
  child.kill('SIGINT');
  t.like(await ended, { status: 130 });
  t.deepEqual(readdirSync(folder), []);
});

test.serial('reads a file that the query names, and leaves other strings alone', async (t) => {
  const folder = folderWith(t, { 'my pets.csv': PETS, 'a/kinds.jsonl': '{"kind":"cat","says":"xmeow"}\n' });
  const query = `SELECT '😺' AS face, trim('x' FROM says) AS says, 'a/kinds.jsonl' AS text
    FROM 'my pets.csv' p JOIN 'a/*.jsonl' USING (kind) WHERE name IS DISTINCT FROM 'Rex'`;
  t.deepEqual(await run(folder, [query, ...CSV]), success('face,says,text\n😺,meow,a/kinds.jsonl\n'));
  t.regex((await run(folder, ["FROM 'none.csv'"])).stderr, /^\[PATH_NOT_FOUND/);
  t.regex((await run(folder, ["SELECT 1 FROM 'my pets.csv' WHERE nope"])).stderr, /At line 1, column 35/);
});

test.serial('prints Markdown, in which text stays text', async (t) => {
  const query = "SELECT 1.50 AS unit_price, '<b>a|b</b> _c_\\n' AS `x|y`";
  const table = '| unit_price | x\\|y |\n| ---: | --- |\n| 1.50 | \\<b\\>a\\|b\\</b\\> \\_c\\_\\\\n |\n';
  t.deepEqual(await run(folderWith(t), [query, '--format', 'markdown']), success(table));
});

test.serial('fits a table to a terminal, but not to a pipe', async (t) => {
  const many = Array.from({ length: 40 }, (_, at) => `repeat('x', ${3 * at + 1}) AS c${at}`);
  const script = `SELECT ${many}; SELECT 7, repeat('x', 300) AS a; SELECT repeat('y', 500) AS b`;
  const widest = ({ stdout }) => Math.max(...stdout.split('\n').map(({ length }) => length));
  const shown = await run(folderWith(t), [script], '', { terminal: true });
  t.is(widest(shown), 200);
  t.regex(shown.stdout, /^\|c0 .*\|\.\.\.\|.*\|c39 +\|$/m);
  t.regex(shown.stdout, /^only showing \d+ of 40 columns$/m);
  t.is(shown.stdout.match(/(?<=^\|y*)y/gm).length, 500);
  t.true(widest(await run(folderWith(t), [script])) > 2000);
});

test.serial("prints a file's row type, and a schema that reads it", async (t) => {
  const row = { id: 1, 'a "b"': [{ 'c`d': 'x' }], big: 1e21 };
  const folder = folderWith(t, { '2024-log.jsonl': JSON.stringify(row).replace('1e+21', `1${'0'.repeat(21)}`) });
  const { stdout } = await run(folder, ['--types', '2024-log.jsonl']);
  const program = `${stdout}
    import { createDataFrame } from 'flintframe';
    export const rows: Data2024LogRow[] = await createDataFrame([], data2024LogSchema).to<Data2024LogRow>().collect();
    export const big: Decimal | null = rows[0].big;
    export const text: string | null | undefined = rows[0]['a "b"']?.[0]?.['c\`d'];`;
  t.deepEqual(compile({ 'printed.ts': program }).errors('printed.ts'), []);
  const path = join(folder, '2024-log.jsonl');
  const ddl = JSON.parse(/Schema = (.*);/.exec(stdout)[1]);
  t.deepEqual(await read.schema(ddl).json(path).collect(), await read.json(path).collect());
});

test.serial('recognises a Delta table and packed standard input, and ends before a pipe does', async (t) => {
  const folder = folderWith(t);
  const table = `t=${fileURLToPath(new URL('../data/delta/widened', import.meta.url))}`;
  t.deepEqual(await run(folder, ['SELECT max(id) AS n FROM t', table, ...CSV]), success('n\n9007199254740993\n'));
  const packed = readFileSync(new URL('../storage/files/trees.csv.xz', import.meta.url));
  t.deepEqual(await run(folder, ['SELECT count(tree) AS n FROM stdin', '-', ...CSV], packed), success('n\n4000\n'));
  const { child, ended } = start(folder, ['SELECT * FROM stdin LIMIT 1', '-', '--input-format', 'text', ...CSV]);
  child.stdin.on('error', () => undefined).write('a line\n'.repeat(50_000));
  t.deepEqual(await ended, success('value\na line\n'));
});
