import * as z from 'zod';
import type { ModelStore } from '../shared/model-store.js';
import { checked } from './parameters.js';
import type { WorkServices } from './work-queries.js';

export interface ApiServices extends WorkServices {
  readonly models: ModelStore;
  /** The HTML of the page. */
  readonly page: string;
}

export interface Request<Query> {
  readonly query: Query;
  /** The value of {id} or {name} in the path. */
  readonly id: string;
  /** The address of the page, which ends in a slash. */
  readonly pageUrl: string;
  /** Null if the gateway has decoded it as text, which it was not. */
  readonly body: Buffer | null;
  readonly header: (name: string) => string | undefined;
}

export interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: string;
  readonly nextCursor?: string | null;
}

interface Description {
  readonly method: 'GET' | 'POST' | 'PUT';
  readonly path: string;
  readonly summary: string;
  readonly requestBody?: z.ZodType;
  /** The schema of the JSON answer, if there is one, and the other media types. */
  readonly answer?: z.ZodType;
  readonly otherTypes?: readonly string[];
}

export interface Route extends Description {
  readonly query: z.ZodObject;
  readonly handle: (request: Request<Record<string, string>>, services: ApiServices) => Promise<Reply>;
}

export function route<Shape extends z.ZodRawShape>(
  description: Description,
  parameters: Shape,
  handle: (
    request: Request<z.output<z.ZodObject<Shape, z.core.$strict>>>,
    services: ApiServices,
  ) => Promise<Reply> | Reply,
): Route {
  const query = z.strictObject(parameters);
  return {
    ...description,
    query,
    handle: async (request, services) => handle({ ...request, query: checked(query, request.query) }, services),
  };
}

export function json(value: unknown): Reply {
  return { type: 'application/json', body: JSON.stringify(value) };
}
