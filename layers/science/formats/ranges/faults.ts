import { InputError, type Diagnostics, type Source } from '../../core/diagnostics.js';

/** A file may have this many faulty records, and two more for each valid range. */
const MAX_FAULTS = 100_000;
const FAULTS_PER_RANGE = 2;

export const TOO_MANY_FAULTS = 'too-many-faults';

/** Reports the faulty records of one file or archive, and gives up on one that has little else. */
export class Faults {
  private allowance = MAX_FAULTS;

  constructor(readonly diagnostics: Diagnostics) {}

  countRange(): void {
    this.allowance += FAULTS_PER_RANGE;
  }

  warn(code: string, source: Source, message: string): void {
    this.count(source);
    this.diagnostics.add('warning', code, source, message);
  }

  /** For what a record's reader has thrown. */
  skip(error: unknown, source: Source): void {
    if (!(error instanceof InputError) || error.code === TOO_MANY_FAULTS) throw error;
    this.count(source);
    this.diagnostics.addCaught(error.code === 'line-too-long' ? 'error' : 'warning', error, source);
  }

  private count(source: Source): void {
    if (--this.allowance >= 0) return;
    const message = `over the limit of ${MAX_FAULTS.toLocaleString('en')} malformed records; the file is given up on, and none of it is used`;
    throw new InputError(TOO_MANY_FAULTS, message, source);
  }
}
