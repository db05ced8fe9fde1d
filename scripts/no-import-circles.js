/** An ESLint rule. It finds imports by a pattern and needs no types, so it adds almost nothing to the time of a lint. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const RELATIVE_IMPORT = /^(?:import|export|\})[^'\n]*'(\.[^']*)\.js';$/gm;

/** @type {(importer: string, specifier: string) => string} */
const sourceOf = (importer, specifier) => resolve(dirname(importer), `${specifier}.ts`);

/** @type {Map<string, string[]>} */
const importsByFile = new Map();

/** @param {string} file */
function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    importsByFile.set(
      file,
      [...text.matchAll(RELATIVE_IMPORT)].map((match) => sourceOf(file, String(match[1]))),
    );
  }
  return importsByFile.get(file) ?? [];
}

/**
 * The shortest chain of imports from one file to another, or null. Imports of types count too.
 * @param {string} start
 * @param {string} goal
 */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return null;
}

/** @type {import('eslint').Rule.RuleModule} */
export default {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    /** @param {import('estree').ImportDeclaration} node */
    ':matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/^\\./]'(node) {
      const { filename, cwd } = context;
      const chain = chainBetween(sourceOf(filename, String(node.source.value).replace(/\.js$/, '')), filename);
      const names = chain?.map((file) => relative(cwd, file));
      if (names) context.report({ node, message: `This import closes a circle: ${names.join(' → ')}.` });
    },
  }),
};
