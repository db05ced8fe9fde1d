/**
 * The one table. A period is a calendar month, YYYY-MM.
 *
 *   pk               sk                                 holds
 *   FILE             object key                         a file's status, and which of its chunks are current
 *   POINTS#period    file # revision-nonce # part       a chunk of the file's points, in or near the period
 *   PERIOD           period                             the input's revision, and the generation that is served
 *   RESULTS#period   generation # S # solution id       a solution
 *                    generation # U # solution id       a night's solution for UT1
 *                    generation # A # last pass         a chunk of passes
 *                    generation # P # last point        a chunk of residuals
 *                    generation # F # fit name          a calibration that the results name
 *                    generation # T # batch             a batch's statistics
 *                    generation # L # list # …          a chunk of its input files, conflicts, ledger or outbox
 *   CHANGES          first change's id                  a chunk of the log
 *   CHANGES#period   first change's id                  the same chunk, for the history of a night
 *   NEWS             first change's id                  what subscribers are to be told of a publication
 *   RUN              run id                             a run
 *   RUN#id           step                               the outcome of one period or download
 *   OPEN             run id                             nothing: the run is under way
 *   PULL             month                              the last pull of a month, or of the IERS files
 *   PULL#run id      outage                             the months in a row that have failed entirely in that run
 *   TOKEN            station                            the hash of its token
 *   ACTION           time # nonce                       files that were uploaded, removed or restored together
 *   STATE            name                               the lock of the runs, and the time of the last whole pull
 *
 * Chunks and results are never changed. They are written under a fresh name, and one conditional write to the FILE or
 * PERIOD item makes them current. Whatever a crash leaves behind is therefore invisible, and is swept later.
 */
export const FORMAT_VERSION = 1;

/** Sorts FILE and RUN items by time. */
export const RECENT_INDEX = 'recent';

/** Sorts after every character that a key holds. */
export const AFTER_ALL = '~';

/** Sorts by revision, and tells apart two attempts at the same one. */
export function attemptName(revision: number): string {
  return `${revisionPrefix(revision)}-${crypto.randomUUID().slice(0, 8)}`;
}

export function revisionPrefix(revision: number): string {
  return String(revision).padStart(10, '0');
}
