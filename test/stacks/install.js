// Installs the packed package into a new project, inside a folder of tools that is kept between runs.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const TOOLS = join(tmpdir(), 'flintframe-stacks');

const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8' });
const QUIET = ['--no-audit', '--no-fund', '--no-update-notifier', '--prefer-offline'];

export function newProject() {
  mkdirSync(TOOLS, { recursive: true });
  const dependencies = JSON.parse(readFileSync('test/stacks/tools.json', 'utf8'));
  writeFileSync(join(TOOLS, 'package.json'), JSON.stringify({ private: true, dependencies }));
  npm(TOOLS, 'install', ...QUIET);

  const project = mkdtempSync(join(TOOLS, 'project-'));
  cpSync('test/stacks/app', project, { recursive: true });
  cpSync('test/browser/app/answers.js', join(project, 'answers.js'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const packed = npm('.', 'pack', '--ignore-scripts', '--silent', '--pack-destination', project)
    .trim()
    .split('\n')
    .at(-1);
  npm(project, 'install', '--ignore-scripts', ...QUIET, `./${packed}`);
  return project;
}
