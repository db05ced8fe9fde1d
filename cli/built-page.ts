import { readFileSync } from 'node:fs';

/** The path holds from this source file and from its bundle, both one level below the package. */
export function builtPage(): string {
  return readFileSync(new URL('../dist/page.html', import.meta.url), 'utf8');
}
