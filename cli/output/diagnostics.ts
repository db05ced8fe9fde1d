import { chunks, counted, groupBy, placed, sum, type Diagnostic } from '../../layers/commands.js';
import { EXIT, tell } from './terminal.js';

/** Of each kind of cause: how many different wordings are shown, and how many places for one wording. */
const WORDINGS_SHOWN = 8;
const PLACES_SHOWN = 2;

/** Repeats are grouped with a count. A fault of a whole file is always listed: the user needs its name. */
function messageLines(diagnostics: readonly Diagnostic[], verbose: boolean | undefined): string[] {
  return [...groupBy(diagnostics, ({ severity, code }) => `${severity} ${code}`).values()].flatMap((kind) => {
    const wordings = [...groupBy(kind, ({ message }) => message.replace(/^\d{4}-\d\d-\d\d/, '')).values()];
    const isOfFiles = kind.every(({ line, severity }) => line === null && severity === 'error');
    const shown =
      verbose || isOfFiles
        ? kind
        : wordings.slice(0, WORDINGS_SHOWN).flatMap((places) => places.slice(0, PLACES_SHOWN));
    const total = sum(kind, ({ count }) => count);
    const files = counted(new Set(kind.map(({ file }) => file)).size, 'file');
    const rest = `  … and ${total - shown.length} more like this: ${total} in all, in ${files}${verbose === false ? ' (--verbose lists all)' : ''}`;
    return [
      ...shown.map(({ severity, file, line, message }) => `${severity}: ${placed(file, line, message)}`),
      ...(total > shown.length ? [rest] : []),
    ];
  });
}

/** `verbose` is undefined for a command that has no such option. */
export function concludeWith(
  diagnostics: readonly Diagnostic[],
  { strict, verbose }: { strict?: boolean; verbose?: boolean },
): void {
  for (const lines of chunks(messageLines(diagnostics, verbose), 1000)) tell(...lines);
  if (diagnostics.some(({ severity }) => severity === 'error' || (strict && severity === 'warning')))
    process.exitCode = EXIT.failed;
}

export function failForSuspects(): void {
  tell('error: there is a suspect pass, and --fail-on suspect is given');
  process.exitCode = EXIT.failed;
}
