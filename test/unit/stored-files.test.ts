import { expect, test } from 'vitest';
import { keysNamed } from '../../cli/stack/stored-files.js';
import { Diagnostics } from '../../layers/library.js';

test.each([
  ['a', ['incoming/a']],
  ['eop', ['reference/eop']],
  ['incoming/both', ['incoming/both']],
  ['2025/', ['incoming/2025/a', 'incoming/2025/b']],
  ['both', /ambiguous/],
  ['2025', /end its name with a slash/],
  ['b', /did you mean incoming\/2025\/b/],
  ['', /no such file/],
  ['taken-over', /no such file/],
])('the name "%s" means %s', (name, expected) => {
  const inFolders = ['a', 'both', '2025/a', '2025/b'].map((each) => `incoming/${each}`);
  const diagnostics = new Diagnostics();
  const keys = keysNamed([name], [...inFolders, 'reference/eop', 'reference/both', 'taken-over'], diagnostics);
  expect([keys, diagnostics.list().map(({ message }) => message)]).toEqual(
    Array.isArray(expected) ? [expected, []] : [[], [expect.stringMatching(expected)]],
  );
});
