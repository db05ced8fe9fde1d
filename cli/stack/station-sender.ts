/** Sends a station's files through the API, with its token. */
import { randomUUID } from 'node:crypto';
import {
  faultOfUploadName,
  INCOMING_PREFIX,
  InputError,
  MAX_UPLOAD_BYTES,
  SetupError,
  stationOfToken,
  TOKEN_HEADER,
  UPLOAD_ID_HEADER,
  UPLOAD_TOO_LARGE,
  type Diagnostics,
  type UploadReceipt,
} from '../../layers/commands.js';
import { tell } from '../output/terminal.js';
import { ApiClient } from './api-client.js';
import { doneLine, type Upload, type WrittenFile } from './uploads.js';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$|\.localhost$/;

export class StationSender extends ApiClient {
  constructor(
    apiUrl: string,
    private readonly token: string,
  ) {
    // A redirect would take the token with it.
    super(apiUrl, (url, init) => fetch(url, { ...init, redirect: 'error' }).then(unlessPrivate));
    if (!stationOfToken(token))
      throw new SetupError('LLRCV_TOKEN does not hold a token. The owner of the stack makes one with "llrcv token".');
    const { protocol, hostname } = new URL(apiUrl);
    if (protocol === 'http:' && !LOOPBACK.test(hostname))
      tell('warning: the address does not begin with https, so others on the network can read the token');
  }

  /** One after the other, since the route is throttled. */
  async upload(uploads: readonly Upload[], diagnostics: Diagnostics): Promise<WrittenFile[]> {
    const headers = {
      [TOKEN_HEADER]: this.token,
      [UPLOAD_ID_HEADER]: randomUUID(),
      'content-type': 'application/octet-stream',
    };
    const written: WrittenFile[] = [];
    for (const [name, bytes] of sendable(uploads, diagnostics)) {
      const route = `uploads/${encodeURIComponent(name)}`;
      const { key, action } = await this.request<UploadReceipt>(route, {
        method: 'PUT',
        headers,
        body: Buffer.from(bytes),
      });
      written.push({ key, action, bytes });
    }
    if (written.length > 0) tell(doneLine(written));
    return written;
  }
}

/** By name. A station's folder has no subfolders, so a path becomes one name. */
function sendable(uploads: readonly Upload[], diagnostics: Diagnostics): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (const { key, read } of uploads) {
    const file = key.slice(INCOMING_PREFIX.length);
    const name = file.replaceAll('/', '_');
    try {
      const bytes = read();
      const fault = files.has(name) ? `becomes ${name}, as another does` : faultOfUploadName(name);
      if (fault) throw new InputError('bad-name', `the name ${fault}; rename the file`);
      if (bytes.length === 0) throw new InputError('unreadable', 'the file is empty');
      if (bytes.length > MAX_UPLOAD_BYTES) throw new InputError('too-large', UPLOAD_TOO_LARGE);
      files.set(name, bytes);
    } catch (error) {
      diagnostics.addCaught('error', error, { file });
    }
  }
  return files;
}

/** The gateway's own words for this are "Missing Authentication Token", which would seem to be about the station's. */
function unlessPrivate(response: Response): Response {
  if (response.status !== 403) return response;
  const detail =
    'either this is not the address of an API, or the API is private and needs AWS credentials. For a private one, use --stack instead of --api.';
  return Response.json({ detail }, { status: 403 });
}
