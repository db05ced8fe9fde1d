/** The structure of a CRD file, versions 1 and 2: which headers hold for which block, and which blocks count. */
import { InputError, quote } from '../../core/diagnostics.js';
import type { NormalPoint } from '../../range/normal-point.js';
import { forEachLine, requireShortLine } from '../bytes/text.js';
import { pointsOf, withdrawalOf, type Block } from './crd-block.js';
import type { Faults } from './faults.js';
import { isLunarFlight, requireLunarFlight } from './fields.js';
import * as records from './crd-records.js';

/** A comment of just these words marks the data from there to the next H9 as simulated. */
export const SIMULATED_MARK = 'SIMULATED by llrcv: these are not observations';
const SIMULATED_COMMENT = new RegExp(`^00\\s+${SIMULATED_MARK.replaceAll(' ', '\\s+')}$`, 'i');

/** Records that the range model has no use for. */
const PASSED_OVER = /^(h5|c[1-7]|1[02]|21|30|4[12]|50|60|9\d)$/;
const LOOKS_LIKE_DATA = /^(11\s+[\d.]+\s+[\d.]+\s|\d{6}.{60})/;
const DATA_TYPES = ['full-rate data', 'normal points', 'sampled engineering data'];

/** ILRS ids below this are lunar. Those of satellites derive from their launch. */
const FIRST_SATELLITE_ID = 1000;

export function looksLikeCrd(content: string): boolean {
  return /^[^\S\n]{0,64}(h1[^\S\n]+crd|h4[^\S\n]+\d[^\S\n]+\d{4})\s/im.test(content);
}

export function readCrd(content: string, file: string, faults: Faults): NormalPoint[] {
  const reader = new CrdReader(file, faults);
  forEachLine(content, (text, line, ended) => reader.read(text, line, ended));
  return reader.finish();
}

class CrdReader {
  private readonly points: NormalPoint[] = [];
  private line = 0;
  private begun = false;
  private ended = false;
  private simulated = false;
  private format = records.UNKNOWN_FORMAT;
  private pad: number | null = null;
  private target: records.Target | null = null;
  private wavelengthsNm = new Map<string, number>();
  /** 'skipped' from an H4 whose data cannot be used, to its H8. */
  private block: Block | 'skipped' | null = null;
  private readonly satellites = new Set<string>();
  private otherData: { line: number; type: string } | null = null;

  constructor(
    private readonly file: string,
    private readonly faults: Faults,
  ) {}

  read(raw: string, line: number, lineEnded: boolean): void {
    this.line = line;
    try {
      requireShortLine(raw);
      const text = raw.trim();
      if (text === '' || text.startsWith('#')) return;
      if (text[1] === '9' && /^h9\s*(h1|00)\s/i.test(text)) {
        // Files joined without a line break between them.
        this.dispatch('h9', 'h9');
        return this.read(text.slice(2), line, lineEnded);
      }
      const type = (text.length === 2 || isBlank(text.charCodeAt(2)) ? text.slice(0, 2) : '').toLowerCase();
      // A last line without its break may have lost digits.
      if (lineEnded || type === 'h8' || type === 'h9') this.dispatch(type, text);
      else if (/^(h|h[1-4].*|0|00\s+S.*)$/i.test(text)) this.ended = false;
    } catch (error) {
      this.faults.skip(error, { file: this.file, line });
    }
  }

  finish(): NormalPoint[] {
    const { file, otherData, satellites, points } = this;
    const { diagnostics } = this.faults;
    if (!this.ended) {
      const lost = this.block ? 'the unfinished block is left out' : 'its complete blocks are kept';
      this.warn('cut-off', `the file has no H9 at its end and seems cut off; ${lost}`);
    }
    if (satellites.size > 0) {
      const names =
        [...satellites].slice(0, 5).map(quote).join(', ') +
        (satellites.size > 5 ? ` and ${satellites.size - 5} more` : '');
      diagnostics.add('notice', 'satellite-data', { file }, `passed over satellite data: ${names}`);
    }
    const nothingRead = points.length === 0 && satellites.size === 0;
    if (otherData) {
      const severity = nothingRead ? 'error' : points.length > 0 ? 'warning' : 'notice';
      diagnostics.add(
        severity,
        'not-normal-points',
        { file, line: otherData.line },
        `this is ${otherData.type}, not normal points`,
      );
    } else if (nothingRead) {
      diagnostics.add('error', 'unreadable', { file }, 'this is a CRD file with no usable normal point');
    }
    return points;
  }

  private dispatch(type: string, text: string): void {
    const { block } = this;
    if ((type === '11' || type === '20') && block && block !== 'skipped') return this.readData(block, type, text);
    switch (type) {
      case 'h1':
      case 'h2':
      case 'h3':
      case 'h4':
        return this.readHeader(type, fieldsOf(text));
      case 'h8':
        return this.closeBlock(true);
      case 'h9':
        this.closeBlock();
        this.ended = true;
        this.simulated = false;
        return;
      case '00':
        this.simulated ||= SIMULATED_COMMENT.test(text);
        return;
      case 'c0': {
        const fields = fieldsOf(text);
        // A C0 that cannot be read must not leave an earlier wavelength in force. A blank field moves its id to the left.
        for (const id of fields.slice(2, 4)) this.wavelengthsNm.delete(id.toLowerCase());
        const { id, wavelengthNm } = records.readConfiguration(fields);
        this.wavelengthsNm.set(id, wavelengthNm);
        return;
      }
    }
    if (block === null) {
      // Mail headers, titles and signatures stand outside the blocks, but lost data must not pass for one.
      if (LOOKS_LIKE_DATA.test(text)) this.warn('outside-block', 'this record is outside any H4 block, and is skipped');
    } else if (block !== 'skipped') this.readData(block, type, text);
  }

  /** A header that cannot be read must not leave the one before it in force, so each is cleared first. */
  private readHeader(type: string, fields: string[]): void {
    if (!this.begun && type === 'h1' && fields[1]?.toUpperCase() !== 'CRD') return;
    this.begun = true;
    this.ended = false;
    if (this.block && this.block !== 'skipped' && this.block.ranges.length > 0) {
      this.warn('unclosed-block', `the block that starts on line ${this.block.source.line} has no H8`);
    }
    this.closeBlock();
    if (type === 'h1') {
      this.pad = this.target = null;
      this.format = records.UNKNOWN_FORMAT;
      this.format = records.readFormatHeader(fields);
    } else if (type === 'h2') {
      this.pad = null;
      this.wavelengthsNm = new Map();
      this.pad = records.readStationHeader(fields);
    } else if (type === 'h3') {
      this.target = null;
      this.target = records.readTargetHeader(fields, this.reportBadField);
    } else {
      this.block = 'skipped';
      this.openBlock(this.blockHeaderOf(fields));
    }
  }

  private blockHeaderOf(fields: string[]): records.BlockHeader {
    try {
      return records.readBlockHeader(fields, this.reportBadField);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.code, `${error.message}; the block is skipped`) : error;
    }
  }

  private openBlock(header: records.BlockHeader): void {
    const { file, line, pad, target, wavelengthsNm } = this;
    if (header.dataType !== 1) {
      this.otherData ??= { line, type: DATA_TYPES[header.dataType]! };
    } else if (target && (target.id ?? 0) >= FIRST_SATELLITE_ID && (pad === null || header.rangeType !== 2)) {
      this.satellites.add(target.name);
    } else if (pad === null || target === null) {
      throw new InputError('skipped-block', `this block has no usable ${pad === null ? 'H2' : 'H3'}, and is skipped`);
    } else if (header.rangeType !== 2) {
      throw new InputError('skipped-block', `range type ${header.rangeType} is not two-way; the block is skipped`);
    } else {
      const source = { file, line };
      this.block = {
        source,
        pad,
        target,
        header,
        producedMjd: this.format.producedMjd,
        wavelengthsNm,
        ranges: [],
        weather: [],
        delaysPs: new Map(),
      };
    }
  }

  private readData(block: Block, type: string, text: string): void {
    const { format, reportBadField } = this;
    if (type === '11') {
      block.hasData = true;
      const record = records.readRange(fieldsOf(text, records.RANGE_FIELDS), block.header, format, reportBadField);
      if (hasLunarId(block.target)) requireLunarFlight(record.timeOfFlightS);
      block.ranges.push({ record, line: this.line, appliedDelayPs: block.appliedDelayPs });
      this.faults.countRange();
    } else if (type === '20') {
      block.weather.push(records.readWeather(fieldsOf(text), block.header, reportBadField));
    } else if (type === '40' && block.header.stationDelayApplied) {
      // No range depends on it, so a field that cannot be read is only left unknown.
      block.appliedDelayPs = records.readSystemDelay(fieldsOf(text), format, () => {}).delayPs ?? undefined;
    } else if (type === '40') {
      const { configuration, delayPs } = records.readSystemDelay(fieldsOf(text), format, reportBadField);
      if (delayPs !== null)
        block.delaysPs.set(configuration, [...(block.delaysPs.get(configuration) ?? []).slice(-99), delayPs]);
    } else if (!PASSED_OVER.test(type)) {
      block.hasData = true;
      this.warn('malformed-record', `${quote(text)} is not a CRD record`);
    }
  }

  /** Only a block that has its H8 is known to be empty, and not cut short. */
  private closeBlock(isWhole = false): void {
    const { block, simulated } = this;
    this.block = null;
    if (block === null || block === 'skipped') return;
    if (!hasLunarId(block.target) && !block.ranges.some(({ record }) => isLunarFlight(record.timeOfFlightS)))
      return void this.satellites.add(block.target.name);
    const points = pointsOf(block, simulated, this.faults);
    for (const point of points) this.points.push(point);
    if (isWhole && !block.hasData && block.header.release > 0) this.points.push(withdrawalOf(block, simulated));
  }

  private warn(code: string, message: string): void {
    this.faults.warn(code, { file: this.file, line: this.line }, message);
  }

  private readonly reportBadField: records.BadFieldReporter = (cause) =>
    this.warn('bad-field', `${cause}; it is taken as unknown`);
}

function hasLunarId({ id }: records.Target): boolean {
  return id !== null && id < FIRST_SATELLITE_ID;
}

/** Fields after the first `wanted` are left empty: they are counted, but not copied. */
function fieldsOf(text: string, wanted = Infinity): string[] {
  const fields: string[] = [];
  for (let start = 0, i = 0; i <= text.length; i++) {
    if (i < text.length && !isBlank(text.charCodeAt(i))) continue;
    if (i > start) fields.push(fields.length < wanted ? text.slice(start, i) : '');
    start = i + 1;
  }
  return fields;
}

/** With the no-break space, which text copied from a web page has. */
function isBlank(code: number): boolean {
  return code === 32 || code === 9 || code === 160;
}
