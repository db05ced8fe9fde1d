/** All that is written to the terminal goes through here. Results go to stdout, and everything else to stderr. */
import { fstatSync, writeFileSync } from 'node:fs';
import { inert } from '../../layers/commands.js';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

let outputFailed = false;

/** A reader that has seen enough, such as `head`, is no failure. Any other fault is told once, and fails the command. */
function onOutputError(error: NodeJS.ErrnoException, stream: NodeJS.WriteStream): void {
  if (error.code === 'EPIPE' || outputFailed) return;
  outputFailed = true;
  if (stream === process.stdout) tell(`error: the output could not be written: ${error.message}`);
  process.once('exit', () => (process.exitCode ||= EXIT.failed));
}

export function watchOutput(): void {
  for (const stream of [process.stdout, process.stderr])
    stream.on('error', (error: NodeJS.ErrnoException) => onOutputError(error, stream));
}

function write(text: string): void {
  try {
    // Node's stream takes a partial write to a file for a whole one, so a full disk could cut the output in silence.
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    onOutputError(error as NodeJS.ErrnoException, process.stdout);
  }
}

export function print(lines: readonly string[]): void {
  write(`${lines.map(inert).join('\n')}\n`);
}

export function tell(...lines: string[]): void {
  process.stderr.write(`${lines.map(inert).join('\n')}\n`);
}

/** For CSV and other formats that must arrive as they are, except on a screen. */
export function printData(text: string): void {
  write(process.stdout.isTTY ? text.split('\n').map(inert).join('\n') : text);
}

/** One item of a list to a line. No string then grows with the list, and line-based tools still work. */
export function printJson(document: Readonly<Record<string, unknown>>): void {
  Object.entries(document).forEach(([name, value], i) => {
    printData(`${i === 0 ? '{' : ','}\n"${name}": `);
    if (!Array.isArray(value)) return printData(JSON.stringify(value, null, 2));
    printData('[');
    for (let start = 0; start < value.length; start += 500) {
      printData(
        (start === 0 ? '\n' : ',\n') +
          value
            .slice(start, start + 500)
            .map((item) => JSON.stringify(item))
            .join(',\n'),
      );
    }
    printData('\n]');
  });
  printData('\n}\n');
}
