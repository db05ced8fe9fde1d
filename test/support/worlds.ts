import { afterAll, beforeAll } from 'vitest';
import { startEmulator } from '../../infra/local/emulator.js';
import { folderWith } from './cli.js';
import { World } from './in-process.js';
import { EXTERNAL } from './stack.js';

/** Returns the function that makes a new World. Its stores are in memory, unless they are `emulated` or on LocalStack. */
export function useWorlds({ emulated = false } = {}) {
  let emulator;
  const worlds = [];
  if (emulated && !EXTERNAL)
    beforeAll(async () => void (emulator = await startEmulator({ home: folderWith(), progress: console.log })));
  afterAll(async () => {
    if (EXTERNAL) await Promise.all(worlds.map((world) => world.destroy()));
    await emulator?.stop();
  });
  return async () => {
    const world = await World.create(EXTERNAL ?? emulator?.endpoint);
    worlds.push(world);
    return world;
  };
}
