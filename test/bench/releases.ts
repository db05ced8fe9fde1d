/** Builds an earlier release from git. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './support.js';

/** Every public release, and its commit. */
export const RELEASES = { '0.1.0': '67447cb', '0.2.0': '5bb6dfc', '0.3.0': '8a9ead0' };

/** The path of its command. */
export function built(commit) {
  const folder = join(scratch, commit);
  if (!existsSync(folder)) {
    mkdirSync(folder);
    execFileSync('tar', ['-x', '-C', folder], {
      input: execFileSync('git', ['archive', commit], { maxBuffer: 2 ** 30 }),
    });
    execFileSync('npm', ['ci', '--include=dev', '--prefer-offline', '--silent', '--no-audit', '--no-fund'], {
      cwd: folder,
    });
  }
  return join(folder, 'bin/llrcv.js');
}
