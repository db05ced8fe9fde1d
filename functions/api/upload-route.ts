/** A station's own upload, for which it needs a token and no AWS credentials. */
import * as z from 'zod';
import {
  actionItems,
  digest,
  etagOf,
  faultOfUploadName,
  INCOMING_PREFIX,
  MAX_UPLOAD_BYTES,
  MAX_UPLOAD_MB,
  STATION_UPLOADS,
  TOKEN_HEADER,
  UPLOAD_ID_HEADER,
  UPLOAD_TOO_LARGE,
  type UploadReceipt,
} from '../../layers/index.js';
import { holderOf, recordAction } from '../shared/store/senders.js';
import { logger } from '../shared/telemetry.js';
import { badParameter, HttpProblem } from './http-problem.js';
import { json, route } from './route.js';
import { component } from './schemas.js';

const receipt = component<UploadReceipt>(
  'UploadReceipt',
  z.object({
    station: z.string(),
    key: z.string(),
    etag: z.string().describe("The file has been read when its status has this ETag, which is its content's MD5."),
    action: z.enum(['added', 'replaced', 'unchanged']),
    links: z
      .object({ file: z.string(), passes: z.string(), changes: z.string() })
      .describe('Where to read the outcome.'),
  }),
);

export const UPLOAD_ROUTE = route(
  {
    method: 'PUT',
    path: '/uploads/{name}',
    summary: `Stores a file of the station's own ranges, of up to ${MAX_UPLOAD_MB} MB, in that station's folder`,
    answer: receipt,
  },
  {},
  async ({ id, body: bytes, header, pageUrl }, { table, bucket }) => {
    const station = await holderOf(table, header(TOKEN_HEADER)?.trim() ?? '');
    if (!station)
      throw new HttpProblem(
        401,
        `Send your station's current token in ${TOKEN_HEADER}. The stack's owner makes it with "llrcv token".`,
      );
    const key = `${INCOMING_PREFIX}${STATION_UPLOADS}${station}/${checkedName(id)}`;
    requireFile(bytes);

    const etag = etagOf(bytes);
    const before = (await bucket.list(key)).find((object) => object.key === key)?.etag ?? null;
    if (before !== etag) {
      const uploadId = header(UPLOAD_ID_HEADER);
      const files = [{ key, before, after: etag }];
      await recordAction(
        table,
        actionItems({ id: uploadId ? digest(station, uploadId) : undefined, kind: 'upload', station, files }),
      );
      await bucket.put(key, bytes);
    }
    const action = before === null ? 'added' : before === etag ? 'unchanged' : 'replaced';
    logger.info('Received a file', { station, key, action, sizeBytes: bytes.length });
    const links = {
      file: `${pageUrl}files?key=${encodeURIComponent(key)}`,
      passes: `${pageUrl}passes?station=${station}&order=desc&limit=5`,
      changes: `${pageUrl}changes?station=${station}`,
    };
    return { ...json({ station, key, etag, action, links } satisfies UploadReceipt), status: 202 };
  },
);

function checkedName(inPath: string): string {
  let name = inPath;
  try {
    name = decodeURIComponent(inPath);
  } catch {
    // An emulator has decoded it already, and it holds a percent sign.
  }
  const fault = faultOfUploadName(name);
  if (fault) throw badParameter('name', fault);
  return name;
}

function requireFile(bytes: Buffer | null): asserts bytes is Buffer {
  if (!bytes)
    throw new HttpProblem(415, 'The file arrived damaged. Send it with "Content-Type: application/octet-stream".');
  if (bytes.length === 0) throw badParameter('body', 'is empty');
  if (bytes.length > MAX_UPLOAD_BYTES) throw new HttpProblem(413, `body: ${UPLOAD_TOO_LARGE}`, 'body');
}
