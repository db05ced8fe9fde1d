import { expect } from 'vitest';
import { loadModel, METHODS, readReferenceFile } from '../../layers/index.js';
import { llrcvJson } from './cli.js';
import { analyze } from './science.js';

/** `files` maps the bucket's keys to their contents, or to null for those deleted. */
export async function expectEqualToSolve(world, files) {
  const under = (prefix) =>
    Object.entries(files).flatMap(([key, content]) =>
      key.startsWith(prefix) && content !== null ? [[key.slice(prefix.length), content]] : [],
    );
  const using = loadModel(under('reference/').map(([name, content]) => readReferenceFile(Buffer.from(content), name)));
  const analysis = analyze(Object.fromEntries(under('incoming/')), {}, using);
  const all = (path, query = {}) => world.all(path, query, { by: null });
  expect(await all('/residuals')).toEqual(analysis.residuals());
  const fits = analysis.fits().map(({ name, year }) => ({ name, year }));
  expect(await world.api('/calibration', {}, { by: null })).toMatchObject({ ...analysis.fits().at(-1), fits });
  expect(await all('/passes')).toEqual(analysis.passes().passes);
  const ut1 = analyze(Object.fromEntries(under('incoming/')), { estimate: 'ut1' }, using).solve('night');
  expect(await all('/solutions', { estimate: 'ut1' })).toEqual(ut1.solutions);
  const joint = analyze(Object.fromEntries(under('incoming/')), { estimate: 'eop' }, using);
  for (const method of ['window', 'night'])
    expect(await all('/solutions', { method, estimate: 'eop' })).toEqual(joint.solve(method).solutions);
  for (const method of METHODS) {
    const { solutions, summary } = analysis.solve(method);
    expect(await all('/solutions', { method })).toEqual(solutions);
    expect(await world.api('/summary', { method }, { by: null })).toEqual(summary);
  }
}

/** The first invariant: the API gives exactly what the command line gives for the same files. */
export async function expectEqualToCommandLine(client, cliArgs) {
  for (const method of METHODS) {
    const { solutions, summary } = await llrcvJson(['solve', ...cliArgs, '--method', method]);
    expect(await client.all('solutions', { method })).toEqual(solutions);
    expect(await client.call(`summary?method=${method}`)).toEqual({ ...summary, input: undefined });
  }
}
