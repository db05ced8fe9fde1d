/** Bundles the command line, the two libraries, the page, the layer and the functions into dist/. */
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { FUNCTIONS, LAYER_MISMATCH, LAYER_PACKAGE } from '../infra/function-specs.js';
import { REPORT_DATA_SLOT } from '../layers/service/page-data.js';
import { noticesFor } from './notices.js';
import { sourceDigest } from './source-digest.js';

const buildId = sourceDigest();

const NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
  metafile: true,
};

/** Bundled CommonJS calls `require`, and on AWS only `require` is sure to find a layer. */
const ESM: BuildOptions = {
  format: 'esm',
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
};

/**
 * Leaves layers/index.ts out of a function's bundle, and requires the layer's package in its place. AWS updates a function's
 * code and its layer in two steps, so the layer offers its exports under the id of its build, where no other build finds them.
 */
const useLayer: Plugin = {
  name: 'use-layer',
  setup(plugin) {
    plugin.onResolve({ filter: /\/layers\/index\.js$/ }, () => ({ path: 'layer', namespace: 'layer' }));
    plugin.onLoad({ filter: /./, namespace: 'layer' }, () => ({
      contents: `module.exports = require('${LAYER_PACKAGE}')['${buildId}'];
        const message = 'This function and its layer are of different builds, as happens for a moment during an update.';
        if (!module.exports) throw Object.assign(new Error(message), { name: '${LAYER_MISMATCH}' });`,
    }));
  },
};

/** One file that loads nothing from elsewhere, and whose policy lets no other script run. */
async function page(): Promise<{ html: string; metafile: Metafile }> {
  const { outputFiles, metafile } = await build({
    entryPoints: ['web/main.ts', 'web/style.css'],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    outdir: 'dist',
    target: 'es2022',
    alias: { 'csv-stringify/sync': 'csv-stringify/browser/esm/sync' },
  });
  const [script, style] = outputFiles.map((file) => file.text) as [string, string];
  const hash = createHash('sha256').update(script).digest('base64');
  const parts: Record<string, string> = {
    '<!--policy-->': `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'">`,
    '<!--style-->': `<style>${style}</style>`,
    '<!--notices-->': noticesFor([metafile]).replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
    '<!--script-->': `${REPORT_DATA_SLOT}<script>${script}</script>`,
  };
  return { html: readFileSync('web/index.html', 'utf8').replace(/<!--\w+-->/g, (slot) => parts[slot]!), metafile };
}

rmSync('dist', { recursive: true, force: true });
const bundles = await Promise.all([
  page(),
  // Split, so that a command loads only what it uses: `solve` never loads CDK or the AWS SDK.
  build({
    ...NODE,
    ...ESM,
    entryPoints: { cli: 'cli/main.ts', library: 'layers/library.ts', cdk: 'infra/index.ts', app: 'infra/app.ts' },
    outdir: 'dist',
    splitting: true,
    // The AWS SDK is bundled: an install would take its newest version, which need not run on Node 20.
    external: ['aws-cdk-lib', 'constructs', 'cdk-nag'],
  }),
  build({
    ...NODE,
    entryPoints: ['layers/index.ts'],
    outfile: 'dist/layer/index.cjs',
    define: { 'import.meta.url': '__moduleUrl' },
    banner: { js: "'use strict'; const __moduleUrl = require('node:url').pathToFileURL(__filename);" },
    footer: { js: `module.exports = { '${buildId}': module.exports };` },
  }),
  build({
    ...NODE,
    ...ESM,
    entryPoints: Object.fromEntries(
      Object.keys(FUNCTIONS).map((name) => [`${name}/index`, `functions/${name}/handler.ts`]),
    ),
    outdir: 'dist/functions',
    outExtension: { '.js': '.mjs' },
    // Names are kept, so that a stack trace in the logs can be read.
    minifySyntax: true,
    external: [LAYER_PACKAGE],
    plugins: [useLayer],
  }),
]);
const [{ html }] = bundles;
writeFileSync('THIRD-PARTY-NOTICES', noticesFor(bundles.map(({ metafile }) => metafile!)));
writeFileSync('dist/page.html', html);
writeFileSync('dist/functions/api/page.html', html);
writeFileSync('dist/layer/package.json', JSON.stringify({ name: LAYER_PACKAGE, main: 'index.cjs' }));
cpSync('layers/data/embedded', 'dist/embedded', { recursive: true });
cpSync('infra/local/launcher.py', 'dist/launcher.py');
writeFileSync('dist/build-id', buildId);
