import { posix } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import noImportCircles from './scripts/no-import-circles.js';

const outside = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})/`,
  message: 'Imports point one way: infra → functions → layers, and cli and web → layers.',
});
const aws = { regex: '^(@aws-|aws-cdk)', message: 'Only the functions, infra and cli/stack may use AWS code.' };
const entrance = (name) => ({ regex: `/layers/(?!${name}\\.js$)`, message: `Import from layers/${name}.js.` });
const pure = [
  aws,
  { regex: '^node:(?!crypto$|zlib$)', message: 'The science layer is pure: it takes bytes and returns values.' },
];

/** Each folder imports only from those before it. docs/reference/development.md draws this. */
export const SCIENCE = [
  ...['core', 'time', 'ephemeris', 'earth', 'moon', 'catalog', 'model'],
  ...['range', 'visibility', 'calibration', 'common-view', 'assessment', 'passes', 'planning', 'combination'],
  ...['formats/bytes', 'formats/reference', 'formats/ranges', 'formats/writers', 'simulation', 'pipeline'],
];
const onlyFrom = (earlier, folder) => ({
  regex: `^\\.\\./(?!(${earlier.map((other) => `${posix.relative(folder, other).slice(3).replaceAll('.', '\\.')}/`).join('|') || '$'}))`,
  message: `${folder} may import only from the folders before it in SCIENCE, in eslint.config.js.`,
});
const importsOf = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default defineConfig(
  { ignores: ['dist', 'cdk.out', '.llrcv'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{cli,functions,infra,layers,scripts,web}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { llrcv: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'llrcv/no-import-circles': 'error',
    },
  },

  importsOf(['infra/**'], outside('cli', 'web')),
  importsOf(['functions/**'], outside('cli', 'infra', 'web'), entrance('index')),
  importsOf(['layers/**'], outside('cli', 'functions', 'infra', 'web'), aws),
  importsOf(['web/**'], outside('cli', 'functions', 'infra'), aws, entrance('browser')),
  importsOf(['cli/**'], outside('functions', 'infra', 'web'), aws, entrance('commands')),
  // `llrcv local` has to start the emulator and deploy to it. Commands load this folder's AWS code only when they run.
  importsOf(['cli/stack/**'], outside('functions', 'infra(?!/local/)', 'web'), entrance('commands')),

  importsOf(['layers/science/**'], { regex: '.', message: 'List this folder in SCIENCE, in eslint.config.js.' }),
  ...SCIENCE.map((folder, i) =>
    importsOf([`layers/science/${folder}/*`], ...pure, onlyFrom(SCIENCE.slice(0, i), folder)),
  ),
  {
    files: ['layers/science/**'],
    rules: {
      'no-restricted-globals': ['error', 'console', 'fetch', 'process', 'performance'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
    },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'vi', property: 'mock', message: 'Node loads the product, so its modules cannot be replaced.' },
      ],
    },
  },
);
