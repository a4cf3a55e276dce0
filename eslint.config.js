import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const models = ['core-math', 'feed', 'bdnn', 'vhmn', 'rl-pricer'];

/** Who may import whom. Each project is tagged with its own name. */
const mayImport = {
  'core-math': [],
  feed: ['core-math'],
  bdnn: ['core-math'],
  vhmn: ['core-math'],
  'rl-pricer': ['core-math'],
  engine: models,
  research: ['engine', ...models],
  protocol: [],
  server: ['engine', 'feed', 'protocol'],
  dashboard: ['protocol'],
  cli: ['server', 'protocol', 'research', 'engine', ...models],
  bellwether: ['protocol', 'engine', ...models],
  tool: ['*'],
};

const boundaries = (allow) => ({
  '@nx/enforce-module-boundaries': [
    'error',
    {
      allow,
      // Tests import these helpers, which import the code under test.
      ignoredCircularDependencies: [
        ['testing', '*'],
        ['load', '*'],
      ],
      checkDynamicDependenciesExceptions: ['@bellwether/.*'],
      depConstraints: Object.entries(mayImport).map(([sourceTag, onlyDependOnLibsWithTags]) => ({
        sourceTag,
        onlyDependOnLibsWithTags,
      })),
    },
  ],
});

export default defineConfig(
  { ignores: ['**/dist', '.nx', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.strict,
  { plugins: { '@nx': nx }, rules: { ...boundaries(['^(../)+package.json$']), 'no-undef': 'off' } },
  {
    files: ['*/*/src/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['*/*/{test,bench}/**'], rules: boundaries(['@bellwether/testing', '@bellwether/load']) },
);
