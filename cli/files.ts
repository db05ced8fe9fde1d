/** Turns the paths that a user gives into files, each with the name that it has in results and in the bucket. */
import { readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { groupBy, InputError, MAX_FILE_BYTES, requireWithinLimit, type Diagnostics } from '../layers/commands.js';

export interface InputFile {
  readonly path: string;
  /** Relative to the folder that was given, so that it does not depend on where the command runs. */
  readonly name: string;
  /** It was found in a folder, not given itself. */
  readonly found: boolean;
}

const STANDARD_INPUT = '-';

/** Standard input has no name to be stored under, so it counts only with `piped`. */
export function findFiles(paths: readonly string[], diagnostics: Diagnostics, { piped = false } = {}): InputFile[] {
  const files: InputFile[] = [];
  const seen = new Set<string>();
  const visit = (path: string, name: string | null): void => {
    try {
      const stats = statSync(path);
      // A pipe counts only if it is given itself: one found in a folder might never end.
      if (!stats.isDirectory() && !stats.isFile() && name !== null) return;
      const identity = stats.isFIFO() ? path : realpathSync.native(path);
      if (seen.has(identity)) return;
      seen.add(identity);
      if (!stats.isDirectory()) return void files.push({ path, name: name ?? basename(path), found: name !== null });
      const entries = readdirSync(path).filter((entry) => !entry.startsWith('.'));
      if (entries.length === 0 && name === null)
        diagnostics.add('error', 'no-files', { file: path }, 'the folder is empty');
      for (const entry of entries.sort()) visit(join(path, entry), name === null ? entry : `${name}/${entry}`);
    } catch (error) {
      diagnostics.addCaught('error', asInputError(error, path), {});
    }
  };
  for (const path of paths) if (path !== STANDARD_INPUT) visit(path, null);
  if (!paths.includes(STANDARD_INPUT)) return withDistinctNames(files);
  if (piped)
    return [...withDistinctNames(files), { path: STANDARD_INPUT, name: shownAs(STANDARD_INPUT), found: false }];
  diagnostics.add('error', 'no-file', {}, 'standard input has no name to be stored under; save it as a file first');
  return withDistinctNames(files);
}

export function shownAs(path: string): string {
  return path === STANDARD_INPUT ? '<stdin>' : path;
}

/** Two files of one name would replace each other in the bucket, so such names take in their folders until they differ. */
function withDistinctNames(files: InputFile[]): InputFile[] {
  const byName = groupBy(files, (file) => file.name);
  if (byName.size === files.length) return files;
  const lengthened = (file: InputFile): InputFile => ({
    ...file,
    name: resolve(file.path)
      .split(sep)
      .slice(-1 - file.name.split('/').length)
      .join('/'),
  });
  return withDistinctNames(files.map((file) => (byName.get(file.name)!.length > 1 ? lengthened(file) : file)));
}

/** With `limited`, a file over the limit is refused before any of it is read. */
export function readBytes(path: string, { limited = false } = {}): Buffer {
  try {
    if (path === STANDARD_INPUT) return readStandardInput();
    if (limited) requireWithinLimit(statSync(path).size);
    return readFileSync(path);
  } catch (error) {
    throw asInputError(error, shownAs(path));
  }
}

function readStandardInput(): Buffer {
  const bytes = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  for (let length = 0; ; requireWithinLimit(length)) {
    try {
      const count = readSync(0, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    } catch (error) {
      // A pipe that does not block has nothing yet; and Windows ends one with an error.
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return bytes.subarray(0, length);
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'no permission to read it',
  EISDIR: 'this is a folder, and a file is needed',
};

function asInputError(error: unknown, file: string): InputError {
  if (error instanceof InputError) return new InputError(error.code, error.message, { file });
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError('no-file', CAUSES[code] ?? message, { file });
}
