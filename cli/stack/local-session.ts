/** The life of a local stack: start, deploy, upload, show, serve, stop. */
import { once } from 'node:events';
import { deploy } from '../../infra/local/deploy.js';
import { isAnswering, startEmulator, type Emulator } from '../../infra/local/emulator.js';
import { takeOverFiles } from '../../infra/local/stranded-files.js';
import {
  counted,
  DEFAULT_STACK_NAME,
  Diagnostics,
  INCOMING_PREFIX,
  REFERENCE_PREFIX,
  SetupError,
} from '../../layers/commands.js';
import { patienceOf, sourceUrls, type SourceOptions } from '../options.js';
import { concludeWith } from '../output/diagnostics.js';
import { EXIT, print, tell } from '../output/terminal.js';
import { StackClient } from './client.js';
import { firstScreen, nextSteps } from './first-screen.js';
import { claimHome, home, writeAddress } from './home.js';
import { SAMPLE_FOLDER, SAMPLE_PREFIX, sampleFiles } from './sample.js';
import { applyChanges, changesFor, etagsOf, uploadsFrom, type Upload } from './uploads.js';
import { waitForFiles } from './waiting.js';

export interface LocalOptions extends SourceOptions {
  readonly once?: boolean;
  readonly verbose?: boolean;
  readonly port?: number;
  readonly endpoint?: string;
  readonly reference?: string[];
  readonly concurrency: number;
}

export async function runLocally(paths: readonly string[], options: LocalOptions): Promise<void> {
  const diagnostics = new Diagnostics();
  const uploads = uploadsFrom(paths, options.reference ?? [], diagnostics);
  if (uploads.length === 0 && diagnostics.list().length > 0) return concludeWith(diagnostics.list(), {});

  const release = claimHome();
  const interruption = interruptionSignal();
  let emulator: Emulator | undefined;
  try {
    if (!options.endpoint) tell('Starting the emulator');
    emulator = options.endpoint ? undefined : await startEmulator({ home: home(), port: options.port, progress: tell });
    const endpoint = emulator?.endpoint ?? options.endpoint!.replace(/\/+$/, '');
    if (!(await isAnswering(endpoint)))
      throw new SetupError(`No emulator answers at ${endpoint}. Start LocalStack with "docker compose up".`);
    const props = {
      concurrency: options.concurrency,
      inlineLayer: !emulator,
      pull: { urls: sourceUrls(options), patience: patienceOf(options) },
    };
    const deployment = await deploy(endpoint, process.env.LLRCV_STACK_NAME ?? DEFAULT_STACK_NAME, props, tell);
    const recovered = emulator ? await takeOverFiles(deployment) : 0;
    if (recovered > 0) tell(`Recovered ${counted(recovered, 'file')} from an emulator that was killed`);
    interruption.throwIfAborted();

    const client = StackClient.local(deployment);
    const sample = await sampleFor(client, paths.length > 0, options.reference !== undefined);
    const changes = await changesFor(client, [...uploads, ...sample], diagnostics);
    const etags = etagsOf(await applyChanges(client, changes, 'upload'));
    // A stop may have cut work short, and an upgrade changes the model.
    if (deployment.existed) await client.call('runs', { onlyOutdated: true });
    await waitForFiles(client, etags, diagnostics, interruption);
    // The sample's newest night is under a prediction on purpose, so the warning about that would only confuse.
    concludeWith(
      diagnostics.list().filter(({ file, code }) => !(file?.startsWith(SAMPLE_FOLDER) && code === 'predicted-eop')),
      {},
    );
    const keys = [...(await client.list(INCOMING_PREFIX)).keys()];
    const holdsOnlySample = keys.length > 0 && keys.every((key) => key.startsWith(SAMPLE_PREFIX));
    print(await firstScreen(client, holdsOnlySample, Boolean(options.once ?? options.verbose)));
    writeAddress(deployment);
    if (options.once)
      return tell('These addresses work only while the stack runs. To keep it running, leave out --once.');

    tell(...nextSteps(client, holdsOnlySample), 'Serving until you press Ctrl-C.');
    process.exitCode = EXIT.done;
    if (!interruption.aborted) await untilInterrupted(interruption, emulator);
  } catch (error) {
    if (!interruption.aborted) throw error;
    process.exitCode = EXIT.failed;
  } finally {
    await emulator?.stop();
    release();
  }
}

/** The sample is for a stack that has nothing else, and is removed when the user gives files to this command. */
async function sampleFor(client: StackClient, hasOwnFiles: boolean, hasOwnReference: boolean): Promise<Upload[]> {
  if (hasOwnFiles) {
    for (const key of (await client.list(SAMPLE_PREFIX)).keys()) await client.remove(key);
    return [];
  }
  if ((await client.list(INCOMING_PREFIX)).size > 0) return [];
  tell('No files were given, so a sample is simulated');
  return sampleFiles(hasOwnReference || (await client.list(REFERENCE_PREFIX)).size > 0);
}

/** Ctrl-C, a request to end, a closed terminal, or the end of the npm that started this. */
function interruptionSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(name, () => controller.abort());
  // Under npx a shell stands between npm and this process, and it dies without passing a signal on.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event) setInterval(() => process.ppid !== parent && controller.abort(), 500).unref();
  return controller.signal;
}

async function untilInterrupted(interruption: AbortSignal, emulator: Emulator | undefined): Promise<void> {
  // With LocalStack there is no child process to keep this one alive.
  const keepAlive = setInterval(() => undefined, 60_000);
  await Promise.race([once(interruption, 'abort'), ...(emulator ? [emulator.ended] : [])]);
  clearInterval(keepAlive);
  if (!interruption.aborted) throw new SetupError(`The emulator ended by itself. Its log is ${emulator?.logFile}.`);
  tell('Stopping');
}
