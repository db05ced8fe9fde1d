/** Pid files that stay true after a crash or a reboot, when the number may belong to another process. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const birthFile = (file: string): string => `${file}.started`;

/** With the flag "wx", throws if there is a mark already. */
export function markProcess(file: string, pid: number, flag: 'w' | 'wx' = 'w'): void {
  writeFileSync(file, String(pid), { flag });
  writeFileSync(birthFile(file), birthOf(pid) ?? '');
}

export function unmarkProcess(file: string): void {
  for (const path of [file, birthFile(file)]) rmSync(path, { force: true });
}

/** The marked process, if it is still running. */
export function markedProcess(file: string): number | null {
  const [pid, marked] = [file, birthFile(file)].map((path) => (existsSync(path) ? readFileSync(path, 'utf8') : null));
  const birth = Number(pid) > 0 && Number(pid) !== process.pid ? birthOf(Number(pid)) : null;
  return birth !== null && birth === (marked ?? birth) ? Number(pid) : null;
}

/** When a process started, in the system's own words. Null if it has ended, even if nothing has reaped it yet. */
function birthOf(pid: number): string | null {
  try {
    process.kill(pid, 0);
    if (process.platform !== 'linux')
      return (
        spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], {
          encoding: 'utf8',
          env: { PATH: process.env.PATH, TZ: 'UTC' },
        }).stdout ?? ''
      );
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
    const state = fields[0];
    const startTicks = fields[19];
    return state === 'Z' ? null : `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${startTicks}`;
  } catch {
    return null;
  }
}
