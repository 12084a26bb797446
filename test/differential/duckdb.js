// DuckDB, installed once in the temporary folder. It downloads no extension.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const VERSION = '1.5.6-r.1';
const HOME = join(tmpdir(), `duckdb-${VERSION}`);

export async function connectToDuckDB(settings) {
  if (!existsSync(join(HOME, 'package-lock.json'))) {
    mkdirSync(HOME, { recursive: true });
    const install = ['install', '--prefix', HOME, '--no-audit', '--no-fund', `@duckdb/node-api@${VERSION}`];
    execFileSync('npm', install, { stdio: ['ignore', 2, 2] });
  }
  const { DuckDBInstance } = createRequire(join(HOME, 'index.js'))('@duckdb/node-api');
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', ...settings });
  return instance.connect();
}
