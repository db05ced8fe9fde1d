/** Puts a known offset of the Earth's orientation into real ranges, and measures what comes out. */
import { Analysis } from '../../layers/library.js';
import { ERA_MAS_PER_UT1_S } from '../../layers/science/earth/rotation.js';
import { changed } from './lifelike.js';

/** For each parameter: what to solve for, its partial derivative, and its value in mas. */
export const PARAMETERS = {
  xp: { estimate: 'pole', partial: 'dXpMPerMas', masOf: ({ xpMas }) => xpMas },
  yp: { estimate: 'pole', partial: 'dYpMPerMas', masOf: ({ ypMas }) => ypMas },
  UT1: { estimate: 'ut1', partial: 'dEraMPerMas', masOf: ({ ut1MinusUtcS }) => ut1MinusUtcS * ERA_MAS_PER_UT1_S },
};
const OFFSET_MAS = 3;

/** For each solution that lies wholly within the `days` from `fromMs`, the share of the offset that it shows. */
export function sharesRecovered(points, using, { parameter, fromMs, days, method = 'night' }) {
  const { estimate, partial, masOf } = PARAMETERS[parameter];
  const isOffset = ({ epoch }) => Date.parse(epoch) >= fromMs && Date.parse(epoch) < fromMs + days * 86_400_000;
  const offset = changed(points, (each) => (isOffset(each) ? OFFSET_MAS * each[partial] : 0), using);
  const span = { fromMs, toMs: fromMs + days * 86_400_000 };
  const [before, after] = [points, offset].map(
    (list) => new Analysis(list, using, { estimate, span }).solve(method).solutions,
  );
  return before
    .filter((solution) => solution.status === 'accepted' && solution.points.every(isOffset))
    .map((solution) => (masOf(after.find(({ id }) => id === solution.id)) - masOf(solution)) / OFFSET_MAS);
}
