import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const upward = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})/`,
  message: 'Imports run one way: dataframe, then functions, then lib.',
});
const nodeOnly = { regex: '^node:', message: 'This code also runs in a browser: reach Node through lib/platform.' };
const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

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
  { files: ['dataframe/**'], ignores: ['dataframe/cli/**', 'dataframe/connect/**'], rules: forbid(nodeOnly) },
  {
    files: ['test/types/programs/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  { files: ['test/browser/app/**'], languageOptions: { globals: globals.browser } },
  { files: ['functions/**'], rules: forbid(upward('dataframe'), nodeOnly) },
  { files: ['lib/**'], rules: forbid(upward('dataframe', 'functions'), nodeOnly) },
  { files: ['lib/platform/**'], rules: forbid(upward('dataframe', 'functions')) },
);
