import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, vi } from 'vitest';

export const BIN = resolve('bin/llrcv.js');

const root = mkdtempSync(join(tmpdir(), 'llrcv-test-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new folder that holds the given files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, 'f'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function node(args, { env = {}, cwd = undefined } = {}) {
  return new Promise((done) => {
    execFile(
      process.execPath,
      args,
      { env: { ...process.env, ...env }, cwd, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

async function inThisProcess(args, { cwd, home }) {
  const { run } = await import('../../cli/program.js');
  const output = { stdout: '', stderr: '' };
  const writes = Object.keys(output).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((output[name] += text))),
  );
  const before = { cwd: process.cwd(), home: process.env.LLRCV_HOME ?? '' };
  process.chdir(cwd ?? before.cwd);
  process.env.LLRCV_HOME = home ?? before.home;
  try {
    await run(args);
    return { status: process.exitCode ?? 0, ...output };
  } finally {
    for (const write of writes) write.mockRestore();
    process.chdir(before.cwd);
    process.env.LLRCV_HOME = before.home;
    process.exitCode = 0;
  }
}

let lastCall = Promise.resolve();

/**
 * Runs a command, and gives its status and output. `home` is the folder of a local stack. With `env` it is a process of
 * the built package. Without, it runs in this process, which is many times quicker, and waits for the calls before it.
 */
export function llrcv(args, { env = undefined, cwd = undefined, home = undefined } = {}) {
  if (env) return node([BIN, ...args], { env: { ...(home && { LLRCV_HOME: home }), ...env }, cwd });
  const call = lastCall.then(() => inThisProcess(args, { cwd, home }));
  lastCall = call.catch(() => {});
  return call;
}

export const llrcvJson = async (args, options = {}) =>
  JSON.parse((await llrcv([...args, '--format', 'json'], options)).stdout);
