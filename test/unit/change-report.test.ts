import { expect, test } from 'vitest';
import { changeReport } from '../../cli/stack/change-report.js';
import { keysNamed } from '../../cli/stack/stored-files.js';
import { Diagnostics } from '../../layers/library.js';
import { analyze, crd, EVENING, every, read } from '../support/science.js';

const times = every(10, 14, EVENING);
const good = crd('GRSM', times);
const biased = crd('GRSM', times, { errorsM: Array(14).fill(0.01) });

/** Adds one file to a stack that holds `good` as m.np2. */
function added(name, content, runWarnings = []) {
  const served = (files) => ({ points: analyze(files).residuals(), passes: [], solutions: new Map() });
  const diagnostics = new Diagnostics();
  const files = [{ key: `incoming/${name}`, action: 'added', oldPoints: [], newPoints: read(content, name).points }];
  const [before, after] = [served({ 'm.np2': good }), served({ 'm.np2': good, [name]: content })];
  const lines = changeReport({ files, before, after, runWarnings }, diagnostics);
  return { text: lines.join('\n'), warnings: diagnostics.list().map(({ message }) => message) };
}

test.each([
  ['z.np2', 'this file'],
  ['a.np2', 'the other file'],
])('a conflict is a warning whichever file wins (%s)', (name, winner) => {
  expect(added(name, biased).warnings).toEqual([
    expect.stringMatching(new RegExp(`m.np2 in 14 points, by up to 10.\\d mm .* of ${winner} are used`)),
  ]);
});

test('an equal copy, another station at the same epochs and a later release are no conflict', () => {
  const released = biased.replace(/^(H4(?: +\S+){13}) +0/gm, '$1 1');
  for (const content of [good, crd('WETL', times), released]) expect(added('z.np2', content).warnings).toEqual([]);
  expect(added('z.np2', released).text).toContain('14 with a changed range');
});

test("a run's conflicts count only if they name the changed file", () => {
  const wet = good.replace(/^(20 \S+) +900\.00/gm, '$1 905.00');
  const notes = analyze({ 'm.np2': good, 'z.np2': wet })
    .diagnostics.list()
    .map(({ file, line, message }) => ({ step: '2024-02', cause: `${file}:${line}: ${message}` }));
  expect(added('z.np2', wet, notes).warnings).toContainEqual(expect.stringContaining('pressure'));
  expect(added('2', good, notes).warnings).toEqual([]);
});

test.each([
  ['a', ['incoming/a']],
  ['eop', ['reference/eop']],
  ['incoming/both', ['incoming/both']],
  ['2025/', ['incoming/2025/a', 'incoming/2025/b']],
  ['both', /ambiguous/],
  ['2025', /end its name with a slash/],
  ['b', /did you mean incoming\/2025\/b/],
  ['', /no such file/],
  ['taken-over', /no such file/],
])('the name "%s" means %s', (name, expected) => {
  const inFolders = ['a', 'both', '2025/a', '2025/b'].map((each) => `incoming/${each}`);
  const diagnostics = new Diagnostics();
  const keys = keysNamed([name], [...inFolders, 'reference/eop', 'reference/both', 'taken-over'], diagnostics);
  expect([keys, diagnostics.list().map(({ message }) => message)]).toEqual(
    Array.isArray(expected) ? [expected, []] : [[], [expect.stringMatching(expected)]],
  );
});
