/** The dialog in which a solution or a pass opens. */
import { html } from 'htl';
import { button, marks, type Detail } from './elements.js';
import { changeFilters, NO_DETAIL, readFilters, type Filters } from './filters.js';
import { passDetail } from './pass-detail.js';
import { redraw } from './redraw.js';
import { solutionDetail } from './solution-detail.js';

const dialog = html<HTMLDialogElement>`<dialog aria-labelledby="detail-title"></dialog>`;
dialog.addEventListener('close', () => {
  const { solution, pass } = readFilters();
  if (!dialog.open && (solution || pass)) changeFilters(NO_DETAIL);
});
document.body.append(dialog);

export async function detailFor({ solution, pass }: Filters, simulated: boolean): Promise<Detail | null> {
  if (solution) return solutionDetail(solution);
  return pass ? passDetail(pass, simulated) : null;
}

export function showDetail(detail: Detail | null): void {
  if (!detail) return dialog.close();
  const heading = html`<div class="actions">
    <h2 id="detail-title">${detail.title} ${marks(detail.marks)}</h2>
    ${button('Close', () => dialog.close())}
  </div>`;
  redraw(dialog, [heading, ...detail.sections]);
  if (!dialog.open) dialog.showModal();
  // The link that was followed from one detail to another is gone.
  else if (!dialog.contains(document.activeElement)) heading.querySelector('button')!.focus();
}
