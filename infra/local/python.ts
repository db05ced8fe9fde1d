/** Installs MiniStack, or other packages, into a cached virtual environment on first use. */
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SetupError } from '../../layers/service/setup-error.js';

const MINISTACK_VERSION = '1.5.33';
const CANDIDATES = ['python3', 'python', 'python3.13', 'python3.12', 'python3.11', 'python3.10'];
const INSTALL_TIMEOUT_MS = 600_000;

const run = promisify(execFile);

/** The interpreter of an environment that has MiniStack. */
export function ministackPython(progress: (message: string) => void): Promise<string> {
  return pythonWith({ ministack: MINISTACK_VERSION }, `the emulator, MiniStack ${MINISTACK_VERSION}`, progress);
}

/** `versions` is by package, and each package must be imported by its own name. `title` names them for the user. */
export async function pythonWith(
  versions: Readonly<Record<string, string>>,
  title: string,
  progress: (message: string) => void,
): Promise<string> {
  const packages = Object.entries(versions);
  const cache = process.env.LLRCV_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'llrcv');
  const environment = join(cache, packages.flat().join('-'));
  const isInstalled = (): Promise<boolean> =>
    succeeds(interpreterIn(environment), `import ${Object.keys(versions).join()}`);
  if (await isInstalled()) return interpreterIn(environment);

  const python = await findPython();
  progress(`Installing ${title}, into ${cache} (once)`);
  mkdirSync(cache, { recursive: true });
  // Built aside and renamed, so that an interrupted or simultaneous install never leaves half an environment.
  const draft = mkdtempSync(`${environment}-`);
  try {
    await step(
      python,
      ['-m', 'venv', draft],
      'Python could not make a virtual environment. On Debian and Ubuntu, install python3-venv.',
    );
    await step(
      interpreterIn(draft),
      ['-m', 'pip', 'install', '--quiet', ...packages.map((each) => each.join('=='))],
      `pip could not install ${title}. The first start needs to reach PyPI.`,
    );
    if (!(await isInstalled())) {
      if (existsSync(environment)) rmSync(environment, { recursive: true });
      renameSync(draft, environment);
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return interpreterIn(environment);
}

function interpreterIn(environment: string): string {
  return process.platform === 'win32' ? join(environment, 'Scripts', 'python.exe') : join(environment, 'bin', 'python');
}

async function findPython(): Promise<string> {
  for (const python of process.env.LLRCV_PYTHON ? [process.env.LLRCV_PYTHON] : CANDIDATES) {
    if (await succeeds(python, 'import sys; sys.exit(sys.version_info < (3, 10))')) return python;
  }
  throw new SetupError(
    'The local stack needs Python 3.10 or later, and none was found. Install it (Debian and Ubuntu: "apt install python3 python3-venv"; ' +
      'macOS: "brew install python"), or name one in LLRCV_PYTHON. The commands solve, residuals and report need no Python.',
  );
}

function succeeds(python: string, code: string): Promise<boolean> {
  return run(python, ['-c', code]).then(
    () => true,
    () => false,
  );
}

async function step(command: string, args: string[], advice: string): Promise<void> {
  try {
    await run(command, args, { timeout: INSTALL_TIMEOUT_MS });
  } catch (error) {
    const { stdout = '', stderr = '' } = error as { stdout?: string; stderr?: string };
    throw new SetupError(`${advice}\n${(stderr || stdout).trim().slice(-1000)}`);
  }
}
