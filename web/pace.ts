/** How long the page waits between polls. Every request costs the stack's owner, and counts towards the ApiBusy alarm. */

const PAUSE_S = { running: 5, idle: 10, longest: 300 };
/** The pause grows with the time for which nothing has changed, so that a forgotten tab costs next to nothing. */
const PAUSE_PER_QUIET_S = 0.1;
/** One tab makes 600 requests an hour at most, a fifth of the alarm's default, after a first burst. */
const SECONDS_PER_REQUEST = 6;
const BURST_REQUESTS = 100;

export type Poll = 'running' | 'idle' | 'failed';

export class Pace {
  private pauseS = PAUSE_S.idle;
  /** When the requests so far would have been made at the allowed rate. */
  private dueS = -Infinity;

  /** `quietS` is the time since the last change, and `requests` are those since the last call. */
  pauseAfter(poll: Poll, quietS: number, requests: number, nowS: number): number {
    const wantedS = poll === 'failed' ? 2 * this.pauseS : Math.max(PAUSE_S[poll], PAUSE_PER_QUIET_S * quietS);
    this.pauseS = Math.min(wantedS, PAUSE_S.longest);
    this.dueS = Math.max(this.dueS, nowS - BURST_REQUESTS * SECONDS_PER_REQUEST) + requests * SECONDS_PER_REQUEST;
    return Math.max(this.pauseS, this.dueS - nowS);
  }
}
