/** Where a reader finds the page, for the links in the feed and in messages. Each address ends in a slash. */
import type { APIGatewayProxyEvent } from 'aws-lambda';

export type AddressedEvent = Pick<APIGatewayProxyEvent, 'path' | 'headers'> &
  Partial<Pick<APIGatewayProxyEvent, 'requestContext'>>;

/** An emulator has no DNS name for each API. */
const onEmulator = (origin: string, apiId: string, stage: string): string =>
  `${origin}/_aws/execute-api/${apiId}/${stage}/`;

/** From the stack's output ApiUrl. */
export function pageAddress(apiUrl: string): string {
  const { hostname, pathname } = new URL(apiUrl);
  const emulator = process.env.AWS_ENDPOINT_URL;
  return emulator ? onEmulator(new URL(emulator).origin, hostname.split('.')[0]!, pathname.slice(1, -1)) : apiUrl;
}

/** By the name under which the API was called, which may be a custom domain. */
export function pageAddressOf({ path, headers, requestContext }: AddressedEvent): string {
  if (!requestContext) return './';
  const { apiId, stage, domainName, path: fullPath } = requestContext;
  if (!process.env.AWS_ENDPOINT_URL) return `https://${domainName}${fullPath.slice(0, -path.length)}/`;
  return onEmulator(`http://${headers.Host ?? headers.host}`, apiId, stage);
}
