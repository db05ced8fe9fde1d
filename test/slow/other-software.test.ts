/** The manual's lines for astropy and Skyfield, run offline on the combined table. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { folderWith, llrcv, llrcvJson } from '../support/cli.js';
import { examplesIn, pythonOfTheGuides } from '../support/docs.js';
import { lateIssueAndNight } from '../support/late-issue.js';

const OFFLINE = `
import json, sys
def refuse(event, args):
    if event in ("socket.connect", "socket.getaddrinfo"): sys.exit("the network was asked for")
sys.addaudithook(refuse)
days = json.load(open("days.json"))
`;
/** TT−UTC in seconds, from the IERS's list of leap seconds. */
const TT_MINUS_UTC = { '1973-01-03': 44.184, '1990-06-01': 57.184, '2016-12-31': 68.184, '2017-01-01': 69.184 };

const { issue, night } = lateIssueAndNight();
const cwd = folderWith({ 'issue.txt': issue, 'night.np2': night });
const command = ['combine', 'night.np2', '--eop', 'issue.txt'];
let python, days;

beforeAll(async () => {
  python = await pythonOfTheGuides();
  writeFileSync(join(cwd, 'finals2000A.all'), (await llrcv([...command, '--format', 'finals2000A'], { cwd })).stdout);
  const all = (await llrcvJson([...command, '--from', '1973'], { cwd })).days;
  // astropy cannot interpolate on a table's last day.
  days = all.filter(({ date }) => date in TT_MINUS_UTC || date >= '2024-10').slice(0, -1);
  writeFileSync(join(cwd, 'days.json'), JSON.stringify(days));
}, 600_000);

/** Runs the manual's example, and then `lines`, which set `values` to xp, yp, UT1−UTC and TT−UTC of each day. */
function expectTheTable(name, lines) {
  const example = examplesIn('docs/use-the-results.md', 'python').findLast((text) => text.includes(`from ${name}`));
  const script = `${OFFLINE}\n${example}\n${lines}\nprint(json.dumps([[float(v) for v in day] for day in values]))`;
  const output = execFileSync(python, ['-c', script], { cwd, encoding: 'utf8' });
  const values = JSON.parse(output.trim().split('\n').at(-1));
  expect(days.filter((day) => Math.abs(day.xpMas - day.referenceXpMas) > 1).length).toBeGreaterThan(20);
  expect(values).toEqual(
    days.map(({ date, xpMas, ypMas, ut1MinusUtcS }) => [
      expect.closeTo(xpMas, 3),
      expect.closeTo(ypMas, 3),
      expect.closeTo(ut1MinusUtcS, 7),
      expect.closeTo(TT_MINUS_UTC[date] ?? 69.184, 4),
    ]),
  );
}

test('astropy gives the values of the JSON', () => {
  expectTheTable(
    'astropy',
    `t = Time([day["date"] for day in days])
xp, yp = iers.earth_orientation_table.get().pm_xy(t)
values = zip(xp.to_value("mas"), yp.to_value("mas"), t.delta_ut1_utc, (t.tt.jd1 - t.jd1 + (t.tt.jd2 - t.jd2)) * 86400)`,
  );
});

test('Skyfield gives the values of the JSON, and counts the leap seconds rightly', () => {
  expectTheTable(
    'skyfield',
    `def of(day):
    t = ts.utc(*map(int, day["date"].split("-")))
    _, xp, yp = t.polar_motion_angles()
    return 1000 * xp, 1000 * yp, t.dut1, (t.whole - 2400000.5 - day["mjd"] + t.tt_fraction) * 86400
values = map(of, days)`,
  );
});
