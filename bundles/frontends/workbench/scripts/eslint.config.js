import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  {rules: {eqeqeq: 'error', 'prefer-const': 'error', 'no-eval': 'error', 'no-unused-vars': ['error', {argsIgnorePattern: '^_'}]}},
  {files: ['page/**'], languageOptions: {globals: globals.browser}},
  {files: ['tests/**'], languageOptions: {globals: globals.node}},
];
