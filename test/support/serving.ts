import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { StackClient } from '../../cli/stack/client.js';
import { answer } from '../../functions/api/router.js';

/** Serves a World's API and page on loopback, under a stage path as the gateway does. No signature is asked for. */
export async function serve(world) {
  const services = { ...world.servicesOf('api'), page: readFileSync('dist/page.html', 'utf8') };
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const path = pathname.replace(/^\/stage\/?/, '/');
    const event = {
      httpMethod: request.method,
      resource: path,
      path,
      headers: request.headers,
      multiValueQueryStringParameters: Object.fromEntries(
        [...searchParams.keys()].map((name) => [name, searchParams.getAll(name)]),
      ),
      body: await text(request),
    };
    const { statusCode, headers, body } = await answer(event, services);
    response.writeHead(statusCode, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const apiUrl = `http://127.0.0.1:${server.address().port}/stage/`;
  return {
    apiUrl,
    /** For the API only. The bucket is the World's. */
    client: StackClient.local({ endpoint: world.access.endpoint, bucket: world.own.bucket.name, apiUrl }),
    get: (route, init = undefined) => fetch(apiUrl + route, init),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
