/** The links to the two views, and the form of filters. */
import { html } from 'htl';
import { DEPARTURES, METHODS } from '../layers/browser.js';
import { changeFilters, filterLink, queryWith, type Filters } from './filters.js';

const OVERVIEW = { method: '', all: '' } as const;
/** It opens on the paper's own method. */
const PAPER = { method: 'pair', all: '' } as const;

/** Built once and then updated, so that the keyboard's focus stays where it is. */
export class FilterForm {
  private readonly method = html<HTMLSelectElement>`<select name="method">
    ${METHODS.map((method) => html`<option>${method}</option>`)}
  </select>`;
  private readonly station = html<HTMLSelectElement>`<select name="station"></select>`;
  private readonly departure = html<HTMLSelectElement>`<select name="departure">
    <option value="">all</option>
    ${DEPARTURES.map((departure) => html`<option>${departure}</option>`)}
  </select>`;
  private readonly from = html<HTMLInputElement>`<input name="from" placeholder="YYYY-MM-DD" />`;
  private readonly to = html<HTMLInputElement>`<input name="to" placeholder="YYYY-MM-DD" />`;
  private readonly methodField = html`<label>Method${this.method}</label>`;
  private readonly overview = filterLink('Overview', OVERVIEW);
  private readonly paper = filterLink("The paper's figures", PAPER);
  private stations: readonly string[] = [];

  readonly views = html`<nav aria-label="Views">${this.overview}${this.paper}</nav>`;
  readonly element = html`<form aria-label="Filters">
    <div>${this.methodField}<label>Station${this.station}</label><label>Departure${this.departure}</label></div>
    <div>
      <label>From${this.from}</label>
      <label>To${this.to}</label>
      <button>Apply</button>
    </div>
  </form>`;

  constructor() {
    this.element.addEventListener('submit', (event) => this.apply(event));
    for (const select of this.element.querySelectorAll('select'))
      select.addEventListener('change', (event) => this.apply(event));
  }

  show(filters: Filters): void {
    this.listStations(filters.station);
    for (const name of ['method', 'departure', 'from', 'to'] as const) this[name].value = filters[name];
    this.methodField.hidden = !filters.method;
    this.overview.href = queryWith(OVERVIEW);
    this.paper.href = queryWith(PAPER);
    this.overview.ariaCurrent = filters.method ? null : 'page';
    this.paper.ariaCurrent = filters.method ? 'page' : null;
  }

  /** Leaves alone what the reader has typed or chosen. */
  offerStations(stations: readonly string[]): void {
    if (stations.join() === this.stations.join()) return;
    this.stations = stations;
    this.listStations(this.station.value);
  }

  private listStations(chosen: string): void {
    const names = new Set(['', ...this.stations, chosen]);
    this.station.replaceChildren(...[...names].map((name) => new Option(name || 'all', name)));
    this.station.value = chosen;
  }

  private apply(event: Event): void {
    event.preventDefault();
    changeFilters({
      method: this.method.value as Filters['method'],
      station: this.station.value,
      departure: this.departure.value as Filters['departure'],
      from: this.from.value.trim(),
      to: this.to.value.trim(),
    });
  }
}
