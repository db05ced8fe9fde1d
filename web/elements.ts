/** The small pieces that the page's sections are made of. */
import { html } from 'htl';
import { age, layOut, type Cell, type Column } from '../layers/browser.js';
import { queryWith } from './filters.js';

/** What a view is made of. Whatever is not an element is left out. */
export type Section = HTMLElement | null | false | undefined;

/** What the dialog shows of one solution or pass. */
export interface Detail {
  readonly title: string;
  readonly marks: readonly string[];
  readonly sections: readonly Section[];
}

/** Beside what any table holds, a cell of the page may hold elements. */
export type PageColumn<Row> = Column<Row, Node | Node[]>;

function contentOf(cell: Cell | Node | Node[]): string | number | Node | Node[] {
  if (typeof cell !== 'object' || cell instanceof Node || Array.isArray(cell)) return cell;
  return 'marks' in cell ? marks(cell.marks) : prose(cell.prose);
}

function isUnmarked(cell: Cell | Node | Node[]): boolean {
  return typeof cell === 'object' && 'marks' in cell && cell.marks.length === 0;
}

/** The labels of the tables whose other columns the reader has asked for. They stay when new results arrive. */
const widened = new Set<string>();

/** On a narrow screen, only the columns whose headings match `essential` are shown, until the reader asks for all. */
export function table<Row>(
  label: string,
  rows: readonly Row[],
  columns: readonly PageColumn<Row>[],
  essential = /^/,
): HTMLElement {
  const filled = layOut(rows, columns)
    .filter(({ heading, cells }) => heading || !cells.every(isUnmarked))
    .map((column) => ({ ...column, heading: column.heading || 'Notes' }));
  const kind = ({ isText, heading }: (typeof filled)[number]): string | null =>
    `${isText ? 'text' : ''} ${essential.test(heading) ? '' : 'minor'}`.trim() || null;
  const region = html`<div class="scroll" tabindex="0" role="region" aria-label=${label}>
    <table>
      <thead>
        <tr>
          ${filled.map((column) => html`<th scope="col" class=${kind(column)}>${column.heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (_, i) =>
            html`<tr>
              ${filled.map((column) => html`<td class=${kind(column)}>${contentOf(column.cells[i]!)}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
  if (filled.every(({ heading }) => essential.test(heading))) return region;
  const show = (): void => {
    region.classList.toggle('brief', !widened.has(label));
    toggle.textContent = widened.has(label) ? 'Show fewer columns' : 'Show all columns';
  };
  const change = (): void => {
    if (!widened.delete(label)) widened.add(label);
    show();
  };
  const toggle = button('', change, 'link columns');
  show();
  return html`<div>${region}${toggle}</div>`;
}

const unfolded = new Set<string>();

/** What few readers need. It is closed at first, and stays as the reader left it. */
export function folded(summary: string, ...content: readonly Section[]): HTMLElement {
  const details = html<HTMLDetailsElement>`<details open=${unfolded.has(summary)}>
    <summary>${summary}</summary>
    ${content.filter(Boolean)}
  </details>`;
  details.addEventListener('toggle', () => (details.open ? unfolded.add(summary) : unfolded.delete(summary)));
  return details;
}

const ROWS_PER_PAGE = 10;
/** By table and view, so that the reader stays on the same page when new results arrive. */
const firstRows = new Map<string, number>();

/** `rows` are in order of time, and the newest are shown first. */
export function pagedTable<Row>(
  label: string,
  rows: readonly Row[],
  columns: readonly PageColumn<Row>[],
  essential?: RegExp,
): HTMLElement {
  const key = `${label} ${queryWith({})}`;
  const newestFirst = rows.toReversed();
  const holder = html`<div></div>`;
  const position = html`<span class="note" aria-live="polite"></span>`;
  const showFrom = (first: number): void => {
    firstRows.set(key, first);
    const shown = newestFirst.slice(first, first + ROWS_PER_PAGE);
    holder.replaceChildren(table(label, shown, columns, essential));
    position.textContent = `${first + 1} to ${first + shown.length} of ${rows.length}`;
    newer.disabled = first === 0;
    older.disabled = first + ROWS_PER_PAGE >= rows.length;
  };
  const newer = button('Newer', () => showFrom(firstRows.get(key)! - ROWS_PER_PAGE));
  const older = button('Older', () => showFrom(firstRows.get(key)! + ROWS_PER_PAGE));
  const remembered = firstRows.get(key) ?? 0;
  showFrom(remembered < rows.length ? remembered : 0);
  return html`<div>
    ${holder}
    <div class="actions" hidden=${rows.length <= ROWS_PER_PAGE}>${newer}${older}${position}</div>
  </div>`;
}

/** Names and their values, in two columns. */
export function facts(values: Record<string, string | Node>): HTMLElement {
  return html`<dl class="facts">
    ${Object.entries(values).flatMap(([name, value]) => [html`<dt>${name}</dt>`, html`<dd>${value}</dd>`])}
  </dl>`;
}

/** Such as "3 days ago". `updateAges` keeps it true while the page stays open. */
export function ageOf(epoch: string): HTMLElement {
  return html`<time datetime=${epoch}>${age(epoch, Date.now())}</time>`;
}

export function updateAges(): void {
  for (const time of document.querySelectorAll('time')) time.textContent = age(time.dateTime, Date.now());
}

/** A message of the science layer, which has no capital and no full stop, as a sentence. */
export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

export function marks(labels: readonly string[]): Node[] {
  return labels.flatMap((label, i) => [
    ...(i > 0 ? [new Text(' ')] : []),
    html`<span class=${`mark ${label}`}>${label}</span>`,
  ]);
}

/** For a cell that may wrap. */
export function prose(text: string): Node {
  return html`<span class="prose">${text}</span>`;
}

export function state(role: 'status' | 'alert', title: string, advice: string): HTMLElement {
  return html`<div class="state" role=${role}>
    <h2>${title}</h2>
    <p>${advice}</p>
  </div>`;
}

export function noPoints(
  { from, to, station }: Record<'from' | 'to' | 'station', string>,
  isServed: boolean,
): HTMLElement {
  if (from || to || station)
    return state('status', 'No normal points match these filters', 'Widen the span of time, or choose all stations.');
  const advice = isServed
    ? 'Add files with "llrcv upload FOLDER", and the results will appear here. If you have done so, the table of files below says what happened to them.'
    : 'No normal point could be read from the files. Run "llrcv residuals" on the same files to see why.';
  return state('status', 'No normal points yet', advice);
}

/** A listener, because the page's security policy forbids handlers in attributes. */
export function button(label: string, act: () => void, style = ''): HTMLButtonElement {
  const element = html<HTMLButtonElement>`<button type="button" class=${style}>${label}</button>`;
  element.addEventListener('click', act);
  return element;
}

export function saveButton(
  label: string,
  fileName: string,
  type: string,
  content: () => string,
  style = '',
): HTMLElement {
  const save = (): void => {
    const url = URL.createObjectURL(new Blob([content()], { type }));
    html<HTMLAnchorElement>`<a href=${url} download=${fileName}></a>`.click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  };
  return Object.assign(button(label, save, style), { title: `Save ${fileName}` });
}
