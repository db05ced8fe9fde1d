/**
 * MiniStack writes objects to disk at once, and all else only when it stops. After a kill, the bucket is therefore ahead
 * of the rest, and a run catches up. What must never happen is a start from half a save.
 * launcher.py makes each save whole, or leaves none.
 */
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Puts the last whole save in place. Can be cut short at any point, and run again. */
export function settleState(folder: string): void {
  const fresh = `${folder}.new`;
  for (const each of [fresh, folder]) if (isMidDeployment(each)) discard(each);
  if (!existsSync(fresh)) return;
  discard(folder);
  renameSync(fresh, folder);
}

/** The emulator does not resume a deployment, so such a stack would be "in progress" for ever. */
function isMidDeployment(folder: string): boolean {
  const file = join(folder, 'cloudformation.json');
  return existsSync(file) && /"StackStatus": "\w+_IN_PROGRESS"/.test(readFileSync(file, 'utf8'));
}

/** By way of a rename, so that half a folder is never taken for a whole one. */
function discard(folder: string): void {
  const bin = `${folder}.old`;
  rmSync(bin, { recursive: true, force: true });
  if (existsSync(folder)) renameSync(folder, bin);
  rmSync(bin, { recursive: true, force: true });
}

/** An object is written before its description. Left with the old one, it would be served with the wrong size and sums. */
export function repairObjects(folder: string): void {
  const suffix = '.meta.json';
  for (const name of existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []) {
    const file = join(folder, name);
    if (!name.endsWith(suffix)) continue;
    const object = statSync(file.slice(0, -suffix.length), { throwIfNoEntry: false });
    if (!object || object.mtimeMs <= statSync(file).mtimeMs) continue;
    const description = JSON.parse(readFileSync(file, 'utf8')) as object;
    replaceFile(file, JSON.stringify({ ...description, etag: undefined, size: undefined, checksums: undefined }));
  }
}

export function replaceFile(file: string, text: string): void {
  writeFileSync(`${file}.tmp`, text, { flush: true });
  renameSync(`${file}.tmp`, file);
}
