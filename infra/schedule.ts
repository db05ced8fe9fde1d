import type { Schedule } from 'aws-cdk-lib/aws-events';
import { Cron } from 'croner';

const HOURS_IN: Readonly<Record<string, number>> = { minute: 1 / 60, hour: 1, day: 24 };
const MS_PER_HOUR = 3_600_000;
/** A fixed stretch, so that the template does not depend on the day it is made. It has months of every length. */
const FROM = new Date('2023-01-01T00:00Z');
const UNTIL = new Date('2024-03-15T00:00Z');

/** The longest pause of a schedule, in whole hours. Infinite if it ends, or cannot be read here, as a token cannot. */
export function longestGapHours({ expressionString }: Schedule): number {
  const [, count, unit] = /^rate\((\d+) (minute|hour|day)s?\)$/.exec(expressionString) ?? [];
  if (unit) return Math.ceil(Number(count) * HOURS_IN[unit]!);
  const [, fields] = /^cron\(\S+ (\S+ \S+ \S+ \S+) [*?]\)$/.exec(expressionString) ?? [];
  if (!fields) return Infinity;
  try {
    // Minutes do not matter to whole hours. EventBridge counts weekdays from Sunday as 1.
    const cron = new Cron(`0 ${fields.replaceAll('?', '*')}`, {
      utcOffset: 0,
      alternativeWeekdays: true,
      sloppyRanges: true,
    });
    let longestMs = 0;
    for (let run = cron.nextRun(FROM)!; longestMs === 0 || run < UNTIL;) {
      const next = cron.nextRun(run)!;
      longestMs = Math.max(longestMs, next.getTime() - run.getTime());
      run = next;
    }
    return longestMs / MS_PER_HOUR;
  } catch {
    return Infinity;
  }
}
