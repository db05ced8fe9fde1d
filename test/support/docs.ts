import { readFileSync } from 'node:fs';
import { pythonWith } from '../../infra/local/python.js';

/** The fenced blocks of one language in a page of the manual. */
export const examplesIn = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(
    (match) => match[1],
  );

export const pythonOfTheGuides = () =>
  pythonWith({ astropy: '8.0.2', skyfield: '1.55', matplotlib: '3.11.2' }, "the guides' packages", console.log);
