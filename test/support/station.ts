/** A station that sends files to a World's API. */
import { answer } from '../../functions/api/router.js';
import { hashOfToken, newToken } from '../../layers/service/station-upload.js';

export async function tokenFor(world, station) {
  const token = newToken(station);
  await world.own.table.put({ pk: 'TOKEN', sk: station, sha256: hashOfToken(token) });
  return token;
}

/** `name` is as it stands in the address. Gives the status, and the fields of the reply. */
export async function send(world, token, name, content, event = {}) {
  const reply = await answer(
    {
      httpMethod: 'PUT',
      resource: '/uploads/{name}',
      path: `/uploads/${name}`,
      headers: token === null ? {} : { 'x-station-token': token },
      body: Buffer.from(content).toString('base64'),
      isBase64Encoded: true,
      ...event,
    },
    world.servicesOf('api'),
  );
  const fields = JSON.parse(reply.body);
  if (fields.key) world.notify(fields.key);
  return { ...fields, status: reply.statusCode };
}
