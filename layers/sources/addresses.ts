/** Where normal points and Earth orientation come from, and the keys that they are stored under. */
import { REFLECTOR_IDS } from '../science/catalog/reflectors.js';
import type { ReferenceKind } from '../science/formats/reference/reference-kind.js';
import { INCOMING_PREFIX, REFERENCE_PREFIX } from '../service/work.js';

export interface SourceUrls {
  /** The folder that holds npt_crd and npt_crd_v2. A bare host gets EDC's own path. */
  readonly edc: string;
  readonly c04: string;
  /** Mirrors, tried in order. */
  readonly finals: readonly string[];
  /** Mirrors of finals2000A.daily. By default, it is looked for on the hosts of `finals`. */
  readonly finalsDaily?: readonly string[];
  readonly leapSeconds: string;
}

const IERS_FINALS = 'https://datacenter.iers.org/data/9/finals2000A.all';
/** The IERS data centre keeps the daily file in another folder. Other hosts have it beside the weekly one. */
const IERS_FINALS_DAILY = 'https://datacenter.iers.org/products/eop/rapid/daily/finals2000A.daily';

export const DEFAULT_URLS: SourceUrls = {
  edc: 'https://edc.dgfi.tum.de',
  c04: 'https://hpiers.obspm.fr/iers/eop/eopc04/eopc04.1962-now',
  finals: [IERS_FINALS, 'https://maia.usno.navy.mil/ser7/finals2000A.all'],
  leapSeconds: 'https://hpiers.obspm.fr/iers/bul/bulc/Leap_Second.dat',
};

export interface Download {
  readonly key: string;
  readonly urls: readonly string[];
  readonly kind: ReferenceKind | 'normal points';
  /** The address is only a guess, so a file that cannot be fetched is no failure. */
  readonly isOptional?: boolean;
  /** Of finals2000A. While the best copy is older than that, the next mirror is asked too. */
  readonly issuedEveryDays?: number;
}

const LAST_MONTH_OF_VERSION_1 = '2023-12';
const FIRST_MONTHS: Readonly<Record<string, string>> = { nglr1: '2025-01' };

/** EDC's monthly files for a month given as YYYY-MM, from both of its trees. */
export function edcDownloads(month: string, urls: SourceUrls): Download[] {
  const base = urls.edc.replace(/\/+$/, '') + (new URL(urls.edc).pathname === '/' ? '/pub/slr/data' : '');
  const trees = [['npt_crd_v2', 'np2'], ...(month <= LAST_MONTH_OF_VERSION_1 ? [['npt_crd', 'npt']] : [])];
  const targets = Object.keys(REFLECTOR_IDS).filter((target) => month >= (FIRST_MONTHS[target] ?? ''));
  return trees.flatMap(([tree, extension]) =>
    targets.map((target): Download => {
      const path = `${tree}/${target}/${month.slice(0, 4)}/${target}_${month.replace('-', '')}.${extension}`;
      return { key: INCOMING_PREFIX + path, urls: [`${base}/${path}`], kind: 'normal points' };
    }),
  );
}

/** The month of a key that `edcDownloads` gives; null for any other key. */
export function edcMonthOf(key: string): string | null {
  return (
    /^incoming\/npt_crd(?:_v2)?\/\w+\/\d{4}\/\w+_(\d{4})(0[1-9]|1[0-2])\.np[t2]$/.exec(key)?.slice(1).join('-') ?? null
  );
}

export const DAILY_FINALS_KEY = `${REFERENCE_PREFIX}finals2000A.daily`;

export function referenceDownloads(urls: SourceUrls): Download[] {
  return [
    { key: `${REFERENCE_PREFIX}Leap_Second.dat`, urls: [urls.leapSeconds], kind: 'leap seconds' },
    { key: `${REFERENCE_PREFIX}eopc04.1962-now`, urls: [urls.c04], kind: 'EOP' },
    { key: `${REFERENCE_PREFIX}finals2000A.all`, urls: urls.finals, kind: 'EOP', issuedEveryDays: 7 },
    ...dailyFinalsDownload(urls),
  ];
}

/** The weekly file can be a week old. A user who has set its address may have no access to any other host. */
function dailyFinalsDownload({ finals, finalsDaily }: SourceUrls): Download[] {
  const urls = finalsDaily ?? finals.flatMap(dailyAddressFor);
  const isOptional = !finalsDaily && finals.join() !== DEFAULT_URLS.finals.join();
  return urls.length > 0 ? [{ key: DAILY_FINALS_KEY, urls, kind: 'EOP', isOptional, issuedEveryDays: 1 }] : [];
}

/** None if the weekly file does not have its usual name. */
function dailyAddressFor(weekly: string): string[] {
  if (weekly === IERS_FINALS) return [IERS_FINALS_DAILY];
  const daily = weekly.replace(/\/finals2000A\.(all|data)(?=\?|$)/, '/finals2000A.daily');
  return daily === weekly ? [] : [daily];
}
