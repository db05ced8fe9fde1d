/** What the stack has been doing. A report has no stack, and so none of this. */
import { html } from 'htl';
import { placed, runProgress, shortEpoch, type FileStatus, type Run } from '../layers/browser.js';
import { marks, prose, table } from './elements.js';
import { apiUrl, get } from './api.js';

const FILES_SHOWN = '8';

const statusCell = (status: string): string | Node[] =>
  ['ok', 'succeeded'].includes(status) ? status : marks([status]);

export async function workSections(runs: readonly Run[]): Promise<HTMLElement[]> {
  const files = async (status: string): Promise<FileStatus[]> =>
    (await get<{ files: FileStatus[] }>('files', { status, limit: FILES_SHOWN })).files;
  const [failed, recent] = await Promise.all([files('failed'), files('')]);
  return [filesSection([...failed, ...recent.filter((file) => file.status !== 'failed')]), runsSection(runs)];
}

function filesSection(files: readonly FileStatus[]): HTMLElement {
  const messageOf = ({ cause, diagnostics }: FileStatus): string => {
    const first = diagnostics.find(({ file }) => file !== null);
    return cause ?? (first ? placed(first.line === null ? null : `line ${first.line}`, null, first.message) : '');
  };
  return html`<section id="files">
    <h2>Recent files</h2>
    <p class="note">
      Files that could not be read are listed first. <a href=${apiUrl('files')}>The list of all files</a> and
      <a href=${apiUrl('openapi.json')}>the specification of the API</a> are available as JSON.
    </p>
    ${table(
      'Recent files',
      files,
      [
        ['<File', (file) => prose(file.key)],
        ['<Status', (file) => statusCell(file.status)],
        ['Points', (file) => file.points],
        ['<Read (UTC)', (file) => shortEpoch(file.updatedAt)],
        ['<Message', (file) => prose(messageOf(file))],
      ],
      /^(File|Status|Message)/,
    )}
  </section>`;
}

function runsSection(runs: readonly Run[]): HTMLElement {
  return html`<section id="runs">
    <h2>Recent runs</h2>
    ${table(
      'Recent runs',
      runs,
      [
        [
          '<Started (UTC)',
          (run) => html`<a href=${apiUrl(`runs/${encodeURIComponent(run.id)}`)}>${shortEpoch(run.startedAt)}</a>`,
        ],
        ['<Kind', (run) => run.kind],
        ['<Status', (run) => statusCell(run.status)],
        ['<Progress', runProgress],
        [
          '<Failures and warnings',
          (run) => [...run.failures, ...run.warnings].slice(0, 3).map(({ step, cause }) => prose(`${step}: ${cause}`)),
        ],
      ],
      /^(Started|Status|Failures)/,
    )}
  </section>`;
}
