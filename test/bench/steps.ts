/** Range biases that begin or end at each week of `edc-2015`: the figures of docs/reference/calibration.md. */
import { MS_PER_DAY } from '../../layers/science/time/epoch.js';
import { hasData } from '../support/data.js';
import { sigmasOff } from '../support/injection.js';
import { modelFittedTo, SETS } from '../support/night-statistics.js';
import { largest, model, realPoints, rms } from '../support/science.js';
import { nightsUnder, onTheNight, withStep } from '../support/steps.js';
import { report } from './support.js';

const FIRST_MS = Date.parse('2015-04-01');
const WEEKS_MS = Array.from({ length: 12 }, (_, i) => FIRST_MS + 7 * (i + 1) * MS_PER_DAY);
const STEPS = [0.06, -0.06, 0.1, -0.1].flatMap((biasM) =>
  WEEKS_MS.flatMap((ms) => [
    { biasM, fromMs: ms, toMs: Infinity },
    { biasM, fromMs: -Infinity, toMs: ms },
  ]),
);

function line(label, nights) {
  const accepted = nights.filter(({ status }) => status === 'accepted');
  const rmsMas = rms(accepted.map((s) => Math.hypot(s.xpMas - s.referenceXpMas, s.ypMas - s.referenceYpMas)));
  const worst = largest(accepted.map(sigmasOff));
  report(
    label,
    `${accepted.length} nights; RMS ${rmsMas.toFixed(2)} mas, at worst ${worst.toFixed(1)}σ`,
    '4σ',
    worst <= 4,
  );
}

export function steps() {
  if (!hasData) return console.log('No validation data: set LLRCV_TEST_DATA.');
  const points = realPoints('edc-2015');
  const models = {
    embedded: model,
    'not embedded': modelFittedTo(realPoints(...SETS.filter((set) => set !== 'edc-2015'))),
  };
  for (const [kind, using] of Object.entries(models)) {
    for (const station of ['GRSM', 'MATM']) {
      const cases = STEPS.map((each) => {
        const step = { ...each, station };
        const { sound, lasted } = nightsUnder(step, points, using, FIRST_MS);
        // The hardest to solve on the night itself: the first after a bias has ended, and the first when it has lasted.
        const ended = sound.find(({ epoch, stations }) => Date.parse(epoch) > step.toMs && stations.includes(station));
        const replayed = (night) => (night ? onTheNight(night, withStep(points, step), using) : []);
        return { sound, lasted, 'ended, predicted': replayed(ended), 'lasted, predicted': replayed(lasted[0]) };
      });
      for (const group of Object.keys(cases[0]))
        line(
          `${station}, ${kind}: ${group}`,
          cases.flatMap((each) => each[group]),
        );
    }
  }
}
