import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { layers } from './tools/build/lint/layers.js';

const models = ['bdnn', 'vhmn', 'rl-pricer'];
const vocabulary = ['core-math', 'market'];
const pricing = ['engine', 'forecast', ...models, ...vocabulary];
const sources = ['feed', 'readers'];

/** Who may import whom. Each project is tagged with its own name. */
const mayImport = {
  'core-math': [],
  market: ['core-math'],
  readers: vocabulary,
  feed: vocabulary,
  forecast: vocabulary,
  bdnn: ['core-math'],
  vhmn: ['core-math'],
  'rl-pricer': ['core-math'],
  engine: ['protocol', 'forecast', ...models, ...vocabulary],
  research: ['protocol', ...pricing],
  protocol: [],
  server: ['research', 'engine', 'forecast', 'protocol', ...sources, ...vocabulary],
  dashboard: ['protocol'],
  cli: ['server', 'protocol', 'research', ...sources, ...pricing],
  bellwether: ['protocol', ...sources, ...pricing],
  tool: ['*'],
};

/** The engine's folders and stages. Each may import only those before it. */
const engineLayers =
  'terms/ episodes/ scenarios/ outlook/ quotes/ marks/ fair/ scan/ plugins fingerprint quote-chain risk/ attribution/ portfolio/ book/ view/ pipeline'.split(
    ' ',
  );

const boundaries = (allow) => ({
  '@nx/enforce-module-boundaries': [
    'error',
    {
      allow,
      // Tests import these helpers, which import the code under test.
      ignoredCircularDependencies: [['testing', '*']],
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
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: 'Declare each value on a line of its own.',
        },
      ],
    },
  },
  {
    files: ['*/*/src/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    plugins: { local: { rules: { layers } } },
    // One program for all the source. One for each project would check shared code again and again.
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      'local/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['packages/engine/src/**/*.ts'],
    rules: {
      'local/layers': ['error', engineLayers],
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          name: '@bellwether/protocol',
          allowTypeImports: true,
          message: 'The engine takes only types from the wire.',
        },
      ],
      // `import { type A }` would still load the module.
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['*/*/{test,bench}/**'],
    rules: boundaries(['testing', 'core-math', ...sources].map((name) => `@bellwether/${name}`)),
  },
);
