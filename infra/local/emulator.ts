/** Starts and stops MiniStack, on loopback only. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EMULATOR_REGION } from '../../layers/service/emulator-access.js';
import { SetupError } from '../../layers/service/setup-error.js';
import { DIST } from '../dist-folder.js';
import { markedProcess, markProcess, unmarkProcess } from './process-marks.js';
import { ministackPython } from './python.js';
import { SavedQueues } from './saved-queues.js';
import { repairObjects, settleState } from './saved-state.js';

export interface Emulator {
  readonly endpoint: string;
  readonly logFile: string;
  /** Settles when the process has ended, for whatever reason. */
  readonly ended: Promise<unknown>;
  /** Saves the state first. */
  stop(): Promise<void>;
}

export interface EmulatorOptions {
  /** The folder for its state and log. */
  readonly home: string;
  /** By default, any free one. */
  readonly port?: number;
  readonly progress: (message: string) => void;
}

const HOST = '127.0.0.1';
const START_TIMEOUT_MS = 60_000;
const STOP_TIMEOUT_MS = 60_000;

export async function startEmulator({ home, port: wanted, progress }: EmulatorOptions): Promise<Emulator> {
  const python = await ministackPython(progress);
  const state = join(home, 'state');
  const pidFile = join(home, 'emulator.pid');
  await untilEnded(pidFile);
  settleState(state);
  repairObjects(join(home, 's3'));
  const queues = new SavedQueues(state);
  // The port of the last start, if it is free, so that the user's addresses stay the same.
  const port = wanted ? await freePort(wanted) : await freePort(queues.port).catch(() => freePort());
  queues.reopenOn(port);
  const scratch = join(home, 'tmp');
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(scratch, { recursive: true });
  // Its Lambda workers are CommonJS files in here, and must not take on the type of a package that surrounds them.
  writeFileSync(join(scratch, 'package.json'), '{ "type": "commonjs" }');
  const logFile = join(home, 'emulator.log');
  const log = openSync(logFile, 'w');
  // In a process group of its own, so that Ctrl-C reaches it only through `stop`.
  const child = spawn(python, [join(DIST, 'launcher.py')], {
    env: environmentFor(home, scratch, port),
    stdio: ['pipe', log, log],
    detached: true,
  });
  closeSync(log);
  markProcess(pidFile, child.pid!);
  const ended = once(child, 'exit');
  const hasEnded = (): boolean => child.exitCode !== null || child.signalCode !== null;

  const stop = async (): Promise<void> => {
    child.stdin?.destroy();
    await Promise.race([ended, sleep(STOP_TIMEOUT_MS, null, { ref: false })]);
    try {
      // Whatever is left of the group: the emulator itself if it hung, or its Lambda workers.
      process.kill(-child.pid!, 'SIGKILL');
    } catch {
      child.kill('SIGKILL');
    }
    await ended;
    unmarkProcess(pidFile);
    settleState(state);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  };

  const endpoint = `http://${HOST}:${port}`;
  for (const deadline = Date.now() + START_TIMEOUT_MS; !hasEnded() && Date.now() < deadline; await sleep(100)) {
    if (await isAnswering(endpoint)) return { endpoint, logFile, ended, stop };
  }
  await stop();
  throw new SetupError(`The emulator did not start. Its log is ${logFile}.`);
}

/** An emulator whose parent was killed may still be saving. */
async function untilEnded(pidFile: string): Promise<void> {
  for (const deadline = Date.now() + STOP_TIMEOUT_MS; markedProcess(pidFile) !== null; await sleep(100)) {
    if (Date.now() > deadline)
      throw new SetupError(
        `An earlier emulator (process ${markedProcess(pidFile)}) has not ended. End it, and start again.`,
      );
  }
}

export function isAnswering(endpoint: string): Promise<boolean> {
  return fetch(`${endpoint}/_localstack/health`, { signal: AbortSignal.timeout(2000) }).then(
    (response) => response.ok,
    () => false,
  );
}

async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, HOST);
  await once(server, 'listening').catch(() => {
    throw new SetupError(`Port ${wanted} is not free. Choose another with --port, or leave that out.`);
  });
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Built up from nothing, so that no AWS profile, key or proxy of the user's reaches the emulator or its functions. */
function environmentFor(home: string, scratch: string, port: number): NodeJS.ProcessEnv {
  const { PATH = '', SYSTEMROOT, LD_LIBRARY_PATH, NODE_EXTRA_CA_CERTS } = process.env;
  return {
    PATH: `${dirname(process.execPath)}${delimiter}${PATH}`,
    SYSTEMROOT,
    LD_LIBRARY_PATH,
    NODE_EXTRA_CA_CERTS,
    HOME: scratch,
    TMPDIR: scratch,
    PYTHONUTF8: '1',
    BIND_HOST: HOST,
    MINISTACK_HOST: HOST,
    GATEWAY_PORT: String(port),
    IOT_MTLS_ENABLED: '0',
    SFTP_ENABLED: '0',
    // Given a Docker daemon, it would tidy up containers there.
    DOCKER_HOST: `unix://${join(scratch, 'no-docker')}`,
    PERSIST_STATE: '1',
    S3_PERSIST: '1',
    STATE_DIR: join(home, 'state'),
    S3_DATA_DIR: join(home, 's3'),
    AWS_REGION: EMULATOR_REGION,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  };
}
