import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { PAPER_ARCHIVE } from '../../layers/science/simulation/simulate.js';

export const BIN = resolve('bin/llrcv.js');
export const scratch = mkdtempSync(join(tmpdir(), 'llrcv-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** One whole process: its wall time, peak memory and output. */
export function timedNode(args, env = {}) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: { ...process.env, ...env },
  });
  return {
    status,
    stdout,
    stderr,
    seconds: (performance.now() - start) / 1000,
    peakMb: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
  };
}

/** The same, for a process that must succeed. */
export function soundNode(args, env = {}) {
  const run = timedNode(args, env);
  if (run.status !== 0) throw new Error(run.stderr);
  return run;
}

export function simulatedFolder(name, options, countsAsReal) {
  const folder = join(scratch, name);
  soundNode([BIN, 'simulate', '--out', folder, ...options]);
  for (const file of countsAsReal ? readdirSync(folder).map((each) => join(folder, each)) : [])
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('SIMULATED', 'Made up'));
  return folder;
}

const archives = new Map();

/** A simulated archive of `times` the paper's size, over the paper's span. Without its mark, it is learnt from. */
export function archive(times, { countsAsReal = false } = {}) {
  const name = `archive-${times}${countsAsReal ? '-unmarked' : ''}`;
  if (!archives.has(name)) {
    const points = times * PAPER_ARCHIVE.points;
    archives.set(name, { folder: simulatedFolder(name, ['--points', String(points)], countsAsReal), points });
  }
  return archives.get(name);
}

/** Prints a figure beside its target. */
export function show(what, figure, target = '', isMet = true) {
  console.log(
    `${what.padEnd(58)} ${figure.padEnd(44)} ${target && `${isMet ? 'meets' : 'MISSES'} ${target}`}`.trimEnd(),
  );
}

/** The same, for a target whose miss makes the benchmark's status 1. */
export function report(what, figure, target = '', isMet = true) {
  show(what, figure, target, isMet);
  if (!isMet) process.exitCode = 1;
}
