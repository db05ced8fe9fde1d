/** Keeps the page in step with its URL and, if it is served, with the stack. */
import { InputError } from '../layers/browser.js';
import { calibrationSection } from './calibration.js';
import { detailFor, showDetail } from './detail.js';
import { state, updateAges } from './elements.js';
import { FilterForm } from './filter-form.js';
import { queryWith, readFilters } from './filters.js';
import { poll, recentRuns, sleep } from './polling.js';
import { redraw } from './redraw.js';
import { settingsSection } from './settings.js';
import { isServed, source } from './source.js';
import { viewFor, type View } from './view.js';
import { workSections } from './work.js';

/** A throttled list of runs must not delay the results for longer than this. */
const RUNS_WAIT_S = 1;

const byId = (id: string): HTMLElement => document.getElementById(id)!;
const main = byId('results');
const form = new FilterForm();
let shown: { readonly key: string; readonly view: View } | null = null;
let latestUpdate = 0;
/** The view is older than the stack's results, or it could not be loaded. */
let isOutdated = false;

/** A refresh loads the same view again, and leaves the old one in place until the new one is ready. */
async function update(isRefresh = false): Promise<void> {
  const thisUpdate = ++latestUpdate;
  const isCurrent = (): boolean => thisUpdate === latestUpdate;
  const filters = readFilters();
  // Opening or closing a detail leaves the rest, and so the scroll position and the focus, alone.
  const key = queryWith({});
  if (!isRefresh) form.show(filters);
  if (key !== shown?.key) shown = null;
  try {
    if (!shown && !isRefresh) main.replaceChildren(state('status', 'Loading…', 'A shorter span loads faster.'));
    if (!shown || isOutdated) {
      const view = await viewFor(filters);
      if (!isCurrent()) return;
      form.offerStations(view.stations);
      redraw(main, view.sections);
      shown = { key, view };
      isOutdated = false;
    }
    const detail = await detailFor(filters, shown.view.simulated);
    if (isCurrent()) showDetail(detail);
  } catch (error) {
    if (!isCurrent()) return;
    if (isRefresh && !(error instanceof InputError)) throw error;
    shown = null;
    isOutdated = !(error instanceof InputError);
    main.replaceChildren(failure(error as Error));
  }
}

function failure(error: Error): HTMLElement {
  const cause = error.message.replace(/\.?$/, '.');
  if (error instanceof InputError) return state('alert', 'This span of time cannot be used', cause);
  const advice = isServed ? 'Check that the stack is running. The page will try again.' : 'Write the report again.';
  return state('alert', 'The results could not be loaded', `${cause} ${advice}`);
}

async function showCalibration(): Promise<void> {
  redraw(byId('calibration'), [await calibrationSection()]);
}

// One step after the other, because an account may allow only ten requests at once.
async function start(): Promise<void> {
  // The runs are read first, so that a run that ends while the results load is noticed.
  const runs = isServed ? await Promise.race([recentRuns().catch(() => null), sleep(RUNS_WAIT_S)]) : null;
  await update();
  await showCalibration();
  redraw(byId('settings'), [await settingsSection()]);
  if (!isServed) return;
  await poll(
    runs,
    {
      async resultsChanged() {
        source.forgetResults();
        isOutdated = true;
        await update(true);
        await showCalibration();
      },
      runsChanged: async (latest) => redraw(byId('work'), await workSections(latest)),
      needsResults: () => isOutdated,
    },
    byId('activity'),
  );
}

byId('controls').append(form.views, form.element);
form.show(readFilters());
addEventListener('popstate', () => void update());
setInterval(updateAges, 60_000);
void start();
