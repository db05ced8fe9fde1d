/** Each guide's commands, as they are written, in a shell beside `npm start`. */
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { simulate, spanBetween } from '../../layers/library.js';
import { BIN, folderWith } from '../support/cli.js';
import { examplesIn, pythonOfTheGuides } from '../support/docs.js';
import { EOP_WRITERS, leapSecondText } from '../support/eop-text.js';
import { model } from '../support/science.js';
import { startSources } from '../support/sources.js';
import { startStack } from '../support/stack.js';

/** What would leave loopback is redirected: downloads to an imitation of EDC, and a deployment to its synthesis. */
const NPX = `set -euo pipefail
npx() {
  case "$1 $2" in
    'cdk bootstrap') ;;
    'cdk deploy') (cd "$CHECKOUT" && node_modules/.bin/cdk synth --quiet --output "$OLDPWD/cdk.out" "\${@:3}") ;;
    'llrcv pull') node "$BIN" "\${@:2}" --edc-url "$EDC" ;;
    *) node "$BIN" "\${@:2}" ;;
  esac
}
`;
const run = promisify(execFile);
let stack, sources;

beforeAll(async () => {
  const files = simulate(model, { points: 100, span: spanBetween('2015-04', '2015-04') });
  const rows = model.eop.rows(57_100, 57_150);
  sources = await startSources({
    ...Object.fromEntries(files.map(({ name, text }) => [name, text])),
    c04: EOP_WRITERS.c04(rows),
    finals: EOP_WRITERS.finals(rows),
    leap: leapSecondText(model.leapSeconds.steps),
  });
  stack = await startStack(sources.stackFlags);
});
afterAll(async () => {
  await stack?.stop();
  sources?.close();
});

/** Gives the output of each block of commands. */
async function follow(guide, adapt = (script) => script) {
  const cwd = folderWith();
  symlinkSync(stack.home, join(cwd, '.llrcv'));
  const script = adapt(examplesIn(`docs/${guide}.md`, 'sh').join("printf '\\f'\n"));
  const noAccount = Object.entries(process.env).filter(([name]) => !/^AWS_(?!EC2_METADATA|SDK_JS)/.test(name));
  const env = { ...Object.fromEntries(noAccount), HOME: cwd, BIN, CHECKOUT: resolve('.'), EDC: sources.urls.edc };
  const { stdout } = await run('bash', ['-c', NPX + script], { cwd, env });
  return { cwd, printed: stdout.split('\f'), textOf: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('Use the results', async () => {
  const { cwd, textOf } = await follow('use-the-results');
  expect(JSON.parse(textOf('tonight.json')).solutions).toMatchObject([
    { estimate: 'eop', checkedBySecondStation: true, simulated: true },
  ]);
  expect(textOf('nights.csv').split('\n').length).toBeGreaterThan(10);
  const script = examplesIn('docs/use-the-results.md', 'python').join('');
  const { stdout } = await run(await pythonOfTheGuides(), ['-c', script], { cwd });
  // UT1−UTC of C04 on the example's day, once from each library.
  expect(stdout.match(/^[\d.]+/gm).map(Number)).toEqual(Array(2).fill(expect.closeTo(0.051372, 6)));
  expect(existsSync(join(cwd, 'xp.png'))).toBe(true);
}, 600_000);

test("Tonight's file", async () => {
  const [, verdict, reply, declared, undone, feed] = (await follow('tonights-file')).printed;
  expect(JSON.parse(reply)).toMatchObject({ station: 'GRSM', action: 'unchanged' });
  expect(verdict).toContain(examplesIn('docs/tonights-file.md', 'text')[0]);
  expect(declared).toMatch(/^2025-03-07 .* GRSM .* suspect/m);
  expect(undone).toMatch(/^would remove reference\/faults.json[^]*^2025-03-07 .* GRSM .* ok/m);
  expect(feed).toMatch(/<title type="text">[^<]*GRSM[^<]*suspect/);
});

test('Reproduce the paper', async () => {
  const { printed, textOf } = await follow('reproduce-the-paper');
  expect(printed).toEqual(Array(2).fill(expect.stringMatching(/Method pair: \d+ solutions/)));
  for (const page of ['simulated.html', 'paper.html']) expect(textOf(page)).toContain("The paper's figures");
});

test('Run the service', async () => {
  const rehearsed = (script) => script.replaceAll(' --stack llrcv', '').replace('2012', '2015-04 --to 2015-04');
  const { printed, textOf } = await follow('run-the-service', rehearsed);
  expect(textOf('cdk.out/llrcv.template.json')).toContain('grasse@example.org');
  expect(printed[1]).toContain('1 of 1 month solved');
  const headers = { 'X-Station-Token': printed[2].trim().split('\n').at(-1) };
  expect(headers['X-Station-Token']).toContain('KUNL');
  expect((await stack.get('uploads/a.np2', { method: 'PUT', body: 'h1', headers })).status).toBe(401);
});
