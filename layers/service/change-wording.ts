/** A change in plain sentences, the same in the feed, in a message, in the terminal and on the page. All of it is text. */
import { counted, fixed, millimetres, rounded, shortEpoch } from '../science/core/phrases.js';
import type { Pass } from '../science/passes/pass.js';
import {
  isOfKind,
  NIGHT_KINDS,
  PASS_KINDS,
  type Change,
  type ChangeOf,
  type Conflict,
  type LoggedSolution,
  type PointGroup,
} from './change.js';
import { inert } from './inert.js';

const ESTIMATE_NAMES = { pole: 'pole', ut1: 'UT1', eop: 'joint EOP' } as const;
const FILES_NAMED = 3;

/** One short sentence, without figures. */
export function changeTitle(change: Change): string {
  const stations = change.stations.join('+');
  const kind = change.simulated ? 'simulated ' : '';
  const pass = `The ${kind}pass of ${stations} on ${change.night}`;
  const night = ({ estimate }: LoggedSolution): string =>
    `The ${kind}${ESTIMATE_NAMES[estimate]} solution of ${stations} for ${change.night}`;
  const points = ({ count }: PointGroup): string => `${counted(count, `${kind}point`)} of ${stations}`;
  const title = (): string => {
    switch (change.kind) {
      case 'new-night':
        return `${night(change.after!)} is new.`;
      case 'changed-night':
        return `${night(change.after!)} was solved again.`;
      case 'withdrawn-night':
        return `${night(change.before!)} was withdrawn.`;
      case 'confirmed-departure':
        return `${stations} confirm a departure from the IERS table on ${change.night}.`;
      case 'new-pass':
        return `${pass} is new, and is ok.`;
      case 'changed-pass':
        return `${pass} has changed, and is still ${change.after!.status}.`;
      case 'suspect-pass':
        return `${pass} is suspect.`;
      case 'cleared-pass':
        return change.after ? `${pass} is no longer suspect.` : `${pass}, which was suspect, was withdrawn.`;
      case 'withdrawn-pass':
        return `${pass} was withdrawn.`;
      case 'lost-points':
        return `The stack has lost ${points(change.before!)}.`;
      case 'changed-points':
        return `The range has changed in ${points(change.after!)}.`;
      case 'conflict':
        return `Two copies disagree in ${points(change.after!)}.`;
    }
  };
  return inert(title());
}

/** The sentences that follow the title: the new and old values, and the files that caused the change. */
export function changeDetail(change: Change): string {
  return inert([...valueSentences(change), ...causeSentence(change)].join(' '));
}

/** The query string of the page's view that shows what changed. */
export function changeLink(change: Change): string {
  const query = (name: string, value: string): string => `?${new URLSearchParams({ [name]: value }).toString()}`;
  if (change.solution) return query('solution', change.solution);
  if (isOfKind(change, PASS_KINDS) && change.after)
    return query('pass', `${change.after.station}-${change.after.start.slice(0, 16)}`);
  return query('station', change.stations[0]!);
}

function valueSentences(change: Change): string[] {
  if (isOfKind(change, NIGHT_KINDS)) return nowAndBefore(change, solutionInWords);
  if (isOfKind(change, PASS_KINDS)) {
    const reason = change.after?.reason;
    return [...(reason ? [`The reason: ${reason}.`] : []), ...nowAndBefore(change, passInWords)];
  }
  if (isOfKind(change, ['confirmed-departure'])) return departureSentences(change);
  if (change.kind === 'conflict')
    return [`The file ${change.after!.file} ${conflictInWords(change.after!)} (${spanInWords(change.after!)}).`];
  const group = (change.after ?? change.before) as PointGroup;
  return [`They ${change.after ? 'are' : 'were'} in ${group.file} (${spanInWords(group)}).`];
}

function nowAndBefore<T>(
  { before, after }: { before: T | null; after: T | null },
  inWords: (of: T) => string,
): string[] {
  return [...(after ? [`It has ${inWords(after)}.`] : []), ...(before ? [`Before, it had ${inWords(before)}.`] : [])];
}

function departureSentences({ after }: ChangeOf<'confirmed-departure'>): string[] {
  const { method, referenceXpMas, referenceYpMas, referenceUt1MinusUtcS } = after!;
  const table = `xp ${fixed(referenceXpMas, 2)} mas, yp ${fixed(referenceYpMas, 2)} mas and UT1−UTC ${fixed(referenceUt1MinusUtcS, 6)} s`;
  return [`The ${method} has ${solutionInWords(after!)}.`, `The table has ${table}.`];
}

function solutionInWords(solution: LoggedSolution): string {
  const { xpMas, ypMas, ut1MinusUtcS, status, departure } = solution;
  const values = [
    xpMas !== null && `xp ${fixed(xpMas, 2)} ± ${fixed(solution.sigmaXpMas, 2)} mas`,
    ypMas !== null && `yp ${fixed(ypMas, 2)} ± ${fixed(solution.sigmaYpMas, 2)} mas`,
    ut1MinusUtcS !== null && `UT1−UTC ${fixed(ut1MinusUtcS, 6)} ± ${fixed(solution.sigmaUt1S, 6)} s`,
  ];
  const marks = [
    status,
    solution.provisional && 'provisional',
    departure !== null && departure !== 'none' && `${departure} departure`,
  ];
  return `${values.filter(Boolean).join(', ') || 'no value'} (${marks.filter(Boolean).join(', ')})`;
}

function passInWords({ points, biasM, sigmaBiasM, timeBiasS = null, sigmaTimeBiasS = null }: Pass): string {
  const bias = millimetres(biasM);
  const range = `a range bias of ${bias.endsWith('m') ? bias : `${bias} ± ${millimetres(sigmaBiasM)} mm`}`;
  if (timeBiasS === null) return `${counted(points, 'point')} and ${range}`;
  const time = `a time bias of ${rounded(1000 * timeBiasS)} ± ${rounded(1000 * sigmaTimeBiasS!)} ms`;
  return `${counted(points, 'point')}, ${range} and ${time}`;
}

/** Goes on from the name of the file whose points are used. */
export function conflictInWords({ otherFile, count, quantity, largestM }: Conflict): string {
  const size = largestM === null ? 'which differ' : `by up to ${fixed(largestM, 1, 1000)} mm`;
  const used = quantity === 'epoch' ? 'both files' : 'this file';
  return `conflicts with ${otherFile} in ${counted(count, 'point')}, ${size} in ${quantity}; the points of ${used} are used`;
}

export function spanInWords({ start, end }: PointGroup): string {
  return [...new Set([start, end].map(shortEpoch))].join(' to ');
}

function causeSentence({ files, moreFiles }: Change): string[] {
  if (files.length === 0) return [];
  const more = Math.max(files.length - FILES_NAMED, 0) + moreFiles;
  const named = files.slice(0, FILES_NAMED).join(', ');
  return [`This follows a change of ${named}${more > 0 ? ` and ${counted(more, 'other file')}` : ''}.`];
}
