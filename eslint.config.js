import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importsRunDown } from './scripts/layers.js';

const nodeOnly = { regex: '^node:', message: 'This code also runs in a browser: reach Node through lib/platform.' };
const shaken = { regex: '^immutable$', message: 'The build keeps only what lib/immutable.ts names: import that.' };

export default defineConfig(
  { ignores: ['**/dist', 'coverage', 'docs/api', 'test/data'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict, typescript.configs.stylistic],
    rules: {
      // Counted loops over typed arrays are faster than for-of.
      '@typescript-eslint/prefer-for-of': 'off',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'max-lines': ['error', { max: 400, skipComments: true, skipBlankLines: true }],
    },
  },
  {
    files: ['{lib,functions,dataframe}/**/*.ts'],
    plugins: { flintframe: { rules: { 'imports-run-down': importsRunDown } } },
    rules: { 'flintframe/imports-run-down': 'error' },
  },
  {
    files: ['{lib,functions,dataframe}/**/*.ts'],
    ignores: ['lib/platform/**', 'lib/immutable.ts', 'dataframe/cli/**', 'dataframe/connect/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [nodeOnly, shaken] }] },
  },
  {
    files: ['test/types/programs/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  { files: ['test/browser/app/**'], languageOptions: { globals: globals.browser } },
);
