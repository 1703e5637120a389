import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

export default ts.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      // Interfaces that a thread may sit behind are asynchronous even where SQLite is not.
      '@typescript-eslint/require-await': 'off',
    },
  },
  // French punctuation takes no-break spaces.
  { files: ['src/i18n/fr/*.ts'], rules: { 'no-irregular-whitespace': ['error', { skipTemplates: true }] } },
);
