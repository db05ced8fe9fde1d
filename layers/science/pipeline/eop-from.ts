/** Joins the user's EOP tables and leap seconds with the embedded ones. */
import { groupBy } from '../core/collections.js';
import { Diagnostics, inFile } from '../core/diagnostics.js';
import { counted } from '../core/phrases.js';
import { EopTable, type EopRow } from '../earth/eop.js';
import { leapSecondsShownBy, underLeapSeconds, withLeapSeconds } from '../earth/eop-leap-seconds.js';
import { requireLikelyOffsets } from '../formats/reference/eop-editions.js';
import type { Model } from '../model/model.js';
import { formatDate } from '../time/epoch.js';
import type { LeapSeconds } from '../time/leap-seconds.js';

interface EopFile {
  readonly file: string;
  readonly rows: readonly EopRow[];
}

export function eopFrom(
  embedded: Pick<Model, 'eop' | 'leapSeconds'>,
  files: readonly EopFile[],
  lists: readonly LeapSeconds[],
): Pick<Model, 'eop' | 'datumEop' | 'leapSeconds' | 'messages'> {
  for (const { rows, file } of files) requireLikelyOffsets(rows, embedded.eop, file);
  const asRead = files.map(({ rows }) => EopTable.of(rows));
  // Leap seconds are only ever added, so the longer list is the newer.
  const listed = lists.reduce(
    (best, list) => (list.steps.length >= best.steps.length ? list : best),
    embedded.leapSeconds,
  );
  const leapSeconds = leapSecondsShownBy(asRead, listed);
  const datumEop = underLeapSeconds(embedded.eop, embedded.leapSeconds, leapSeconds);
  const tables = asRead.map((table, i) => inFile(files[i]!.file, () => withLeapSeconds(table, leapSeconds, datumEop)));

  const diagnostics = new Diagnostics();
  for (const { mjd, taiMinusUtcS } of leapSeconds.steps.slice(listed.steps.length)) {
    const message = `the EOP has a leap second before ${formatDate(mjd)} that the list of leap seconds lacks; TAI−UTC is taken as ${taiMinusUtcS} s from that day`;
    diagnostics.add('notice', 'leap-second-from-eop', {}, message);
  }
  warnOfRevisions(files, diagnostics);
  return { eop: EopTable.merged(tables, datumEop), datumEop, leapSeconds, messages: diagnostics.list() };
}

/** The IERS revises C04 under the same name, and a file does not say which revision it is. */
function warnOfRevisions(files: readonly EopFile[], diagnostics: Diagnostics): void {
  const finals = files.filter(({ rows }) => rows[0]?.series.endsWith('C04'));
  for (const [series, ofSeries] of groupBy(finals, ({ rows }) => rows[0]!.series)) {
    if (ofSeries.length < 2) continue;
    const used = new Map(ofSeries.flatMap(({ file, rows }) => rows.map((row) => [row.mjd, { file, row }] as const)));
    for (const { file, rows } of ofSeries) {
      const replaced = rows.filter((row) => used.get(row.mjd)!.file !== file && differ(row, used.get(row.mjd)!.row));
      for (const [winner, days] of groupBy(replaced, ({ mjd }) => used.get(mjd)!.file)) {
        const span = `${counted(days.length, 'day')} from ${formatDate(days[0]!.mjd)} to ${formatDate(days.at(-1)!.mjd)}`;
        const message = `two tables of ${series} differ on ${span}: ${winner} is used, because it comes after ${file}; remove the older revision`;
        diagnostics.add('warning', 'eop-revisions', {}, message);
      }
    }
  }
}

/** By more than the last digit that the IERS publishes, which two layouts of one revision may round differently. */
function differ(a: EopRow, b: EopRow): boolean {
  const anglesMas = [a.xpMas - b.xpMas, a.ypMas - b.ypMas, a.dXMas - b.dXMas, a.dYMas - b.dYMas];
  return anglesMas.some((mas) => Math.abs(mas) > 0.0015) || Math.abs(a.ut1MinusUtcS - b.ut1MinusUtcS) > 1.5e-7;
}
