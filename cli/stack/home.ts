/** The folder in which a local stack keeps its state. */
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { markedProcess, markProcess, unmarkProcess } from '../../infra/local/process-marks.js';
import { SetupError, type StackAddress } from '../../layers/commands.js';

export function home(): string {
  return resolve(process.env.LLRCV_HOME || '.llrcv');
}

const addressFile = (): string => join(home(), 'stack.json');

export function readAddress(): StackAddress {
  try {
    return JSON.parse(readFileSync(addressFile(), 'utf8')) as StackAddress;
  } catch {
    throw new SetupError(
      `There is no local stack in ${home()}. Start one with "llrcv local", or name a deployed one with --stack.`,
    );
  }
}

/** Whole or not at all, since other programs wait for it to appear. */
export function writeAddress({ endpoint, bucket, apiUrl, table }: StackAddress): void {
  writeFileSync(
    `${addressFile()}.part`,
    `${JSON.stringify({ formatVersion: 1, endpoint, bucket, apiUrl, table }, null, 2)}\n`,
  );
  renameSync(`${addressFile()}.part`, addressFile());
}

/** Two emulators on one folder would overwrite each other's state. Returns the function that releases the folder. */
export function claimHome(): () => void {
  mkdirSync(home(), { recursive: true });
  const lock = join(home(), 'local.pid');
  try {
    markProcess(lock, process.pid, 'wx');
  } catch {
    const pid = markedProcess(lock);
    if (pid !== null) {
      throw new SetupError(
        `A local stack is already running from ${home()} (process ${pid}). Add files to it with "llrcv upload", or stop it, or set LLRCV_HOME to another folder. If that process is not llrcv, delete ${lock}.`,
      );
    }
    markProcess(lock, process.pid);
  }
  rmSync(addressFile(), { force: true });
  return () => unmarkProcess(lock);
}
