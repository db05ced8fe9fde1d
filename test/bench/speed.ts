/** The model and the command line against ERFA's two frame rotations a point, in one run. All input is simulated. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { tar, zip } from '../support/archives.js';
import { CRD } from '../support/fixtures.js';
import { crd, EVENING, every } from '../support/science.js';
import { archive, BIN, median, scratch, show, soundNode, timedNode } from './support.js';

const ROUNDS = 5;

const BASELINE = `
import time, erfa, numpy as np
days = 56049 + np.linspace(0, 3871, 10513)
pole = np.full_like(days, 1e-6)
start = time.perf_counter()
for at in (days, days + 2.5 / 86400):
    erfa.c2t06a(2400000.5, at + 69.184 / 86400, 2400000.5, at, pole, pole)
print((time.perf_counter() - start) / len(days) * 1e6)
`;

function baseline() {
  const environment = join(scratch, 'erfa');
  execFileSync(process.env.LLRCV_PYTHON ?? 'python3', ['-m', 'venv', environment]);
  execFileSync(join(environment, 'bin/pip'), ['install', '--quiet', 'pyerfa']);
  return () => Number(execFileSync(join(environment, 'bin/python'), ['-c', BASELINE], { encoding: 'utf8' }));
}

export async function speed() {
  const { Analysis, Diagnostics, loadModel, readNormalPoints } = await import('../../dist/library.js');
  const [small, large, erfaUs] = [archive(1), archive(10), baseline()];
  const [smallReal, largeReal] = [archive(1, { countsAsReal: true }), archive(10, { countsAsReal: true })];
  const points = readdirSync(small.folder).flatMap((name) =>
    readNormalPoints(readFileSync(join(small.folder, name)), name, new Diagnostics()),
  );
  const modelUs = () => {
    const start = performance.now();
    new Analysis(points, loadModel()).usable();
    return (1000 * (performance.now() - start)) / points.length;
  };
  const solve = ({ folder }, ...options) => soundNode([BIN, 'solve', folder, ...options]);

  // Interleaved, so that a change in the machine's load touches both sides of each ratio.
  const methods = ['pair', 'window', 'night'];
  const rounds = Array.from({ length: ROUNDS }, () => ({
    erfaUs: erfaUs(),
    modelUs: modelUs(),
    plain: solve(large, '--method', 'pair', '--calibration', 'none'),
    ...Object.fromEntries(
      methods.map((method) => [
        method,
        {
          none: solve(smallReal, '--method', method, '--calibration', 'none'),
          small: solve(smallReal, '--method', method),
          large: solve(largeReal, '--method', method),
        },
      ]),
    ),
  }));
  const typical = (valueOf) => median(rounds.map(valueOf));
  const faster = (usOf) => typical((round) => round.erfaUs / usOf(round));

  show('Baseline: c2t06a twice a point', `${typical((round) => round.erfaUs).toFixed(1)} µs a point`);
  const model = faster((round) => round.modelUs);
  show(
    'Range model',
    `${typical((round) => round.modelUs).toFixed(1)} µs a point, ${model.toFixed(1)}× faster`,
    '5×',
    model >= 5,
  );
  const peakMb = (runOf) => Math.max(...rounds.map((round) => runOf(round).peakMb));
  const seconds = (runOf) => `${typical((round) => runOf(round).seconds).toFixed(2)} s`;
  const [plain, plainMb] = [
    faster((round) => (1e6 * round.plain.seconds) / large.points),
    peakMb((round) => round.plain),
  ];
  show(
    'solve --method pair --calibration none, 105,130 points',
    `${seconds((round) => round.plain)}, ${plain.toFixed(1)}× faster, ${plainMb.toFixed(0)} MB`,
    '7× and 512 MB',
    plain >= 7 && plainMb < 512,
  );
  for (const method of methods) {
    const cost = typical((round) => round[method].small.seconds / round[method].none.seconds);
    const growth = typical((round) => round[method].large.seconds / round[method].small.seconds);
    const largeMb = peakMb((round) => round[method].large);
    show(
      `solve --method ${method}, 10,513 points that count as real`,
      `${seconds((round) => round[method].small)}, ${cost.toFixed(1)}× as long as uncalibrated`,
      '3×',
      cost <= 3,
    );
    show(
      '  ten times the points',
      `${growth.toFixed(1)}× as long, ${largeMb.toFixed(0)} MB`,
      '11× and 1 GB',
      growth <= 11 && largeMb < 1000,
    );
  }
}

export function limits() {
  const crowd = ['GRSM', 'WETL'].map((station) => crd(station, every(0.02, 2000, EVENING))).join('');
  const blanks = Buffer.alloc(60 * 2 ** 20, '\n');
  const copies = (count, content) => Object.fromEntries(Array.from({ length: count }, (_, i) => [i, content]));
  const inputs = {
    'a file over 64 MB': '',
    'a gzip of 1 GB': Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(2 ** 20, '\n')))),
    'a tar of 16 gzips of 60 MB': tar(copies(16, gzipSync(blanks))),
    'a zip of 4 members of 60 MB': zip(copies(4, blanks)),
    'a tar.gz of 100,000 members': gzipSync(tar(copies(100_000, ''))),
    '12 million malformed records': CRD.replace('H8', '11 x\n'.repeat(12e6)),
    'a line of 60 MB': Buffer.alloc(60 * 2 ** 20, '1'),
    'a day of 4 million events': crowd,
  };
  for (const [name, content] of Object.entries(inputs)) {
    const path = join(scratch, 'over-limit');
    writeFileSync(path, content);
    if (content === '') truncateSync(path, 2 ** 26 + 1);
    const { status, stderr, seconds, peakMb } = timedNode(['--max-old-space-size=512', BIN, 'solve', path]);
    if (status !== 1 || !stderr.includes('limit of')) throw new Error(`${name} was not refused:\n${stderr}`);
    const limitS = /tar|zip/.test(name) ? 1 : 2;
    show(`Refusing ${name}`, `${seconds.toFixed(2)} s, ${peakMb.toFixed(0)} MB`, `${limitS} s`, seconds < limitS);
  }
}
