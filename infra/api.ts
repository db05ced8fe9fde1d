import { Size } from 'aws-cdk-lib';
import * as gateway from 'aws-cdk-lib/aws-apigateway';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Construct } from 'constructs';
import { except } from './nag.js';

export interface Throttle {
  /** For each light route. By default 10. */
  readonly requestsPerSecond?: number;
  /** For each route that can answer with megabytes, or read much of the table. By default 1. */
  readonly heavyRequestsPerSecond?: number;
}

export interface ApiProps {
  readonly handler: IFunction;
  /** Unique in the region, since it is all that tells this API's metrics from another's. */
  readonly name: string;
  readonly isPrivate: boolean;
  readonly throttle: Throttle;
}

/** The routes that get the lower throttle. To make a route heavy, list it here. */
export const HEAVY_PATHS = [
  '/solutions',
  '/residuals',
  '/summary',
  '/passes',
  '/stations',
  '/calibration',
  '/pole',
  '/combined',
  '/finals2000A.all',
  '/opportunities',
  '/changes',
  '/files',
  '/runs',
  '/status',
];
const UPLOAD_PATH = '/uploads/{name}';
const READS = ['GET', 'HEAD'];

/**
 * A method that a release has declared must stay declared. CloudFormation deploys the stage before it deletes methods,
 * so a removed one would stay live with its old authorization, even after an update that turns on `privateApi`.
 */
const RELEASED_METHODS = ['/', '/{proxy+}', '/runs', '/runs/{id}'].flatMap((path) =>
  [...READS, 'OPTIONS'].map((method) => [path, method] as const),
);

function ratesOf({ requestsPerSecond: light = 10, heavyRequestsPerSecond: heavy = Math.min(light, 1) }: Throttle): {
  light: number;
  heavy: number;
} {
  if (heavy > 0 && heavy <= light && light <= 2500) return { light, heavy };
  throw new Error(
    `The throttle needs 0 < heavyRequestsPerSecond ≤ requestsPerSecond ≤ 2500, not ${heavy} and ${light}.`,
  );
}

/** A burst lets one visitor page through a large archive at once. Only the steady rate can run up a bill. */
function limit(perSecond: number, burst: number): gateway.MethodDeploymentOptions {
  return { throttlingRateLimit: perSecond, throttlingBurstLimit: Math.max(burst, Math.ceil(2 * perSecond)) };
}

/** One function answers every route. The gateway decides who may call it, and how often. */
export class Api extends Construct {
  readonly restApi: gateway.RestApi;

  constructor(scope: Construct, id: string, { handler, name, isPrivate, throttle }: ApiProps) {
    super(scope, id);
    const { IAM, NONE } = gateway.AuthorizationType;
    const { light, heavy } = ratesOf(throttle);
    const heavyMethods = HEAVY_PATHS.flatMap((path) => READS.map((method) => [path, method] as const));
    const api = (this.restApi = new gateway.RestApi(this, 'Rest', {
      restApiName: name,
      endpointTypes: [gateway.EndpointType.REGIONAL],
      cloudWatchRole: false,
      // Otherwise the gateway would decode a station's compressed file as text, whatever type it was sent with.
      binaryMediaTypes: ['*/*'],
      minCompressionSize: Size.kibibytes(2),
      // One permission for the whole API: one for each method would outgrow a function's policy.
      defaultIntegration: new gateway.LambdaIntegration(handler, { scopePermissionToMethod: false }),
      defaultMethodOptions: { authorizationType: isPrivate ? IAM : NONE },
      deployOptions: {
        stageName: 'v1',
        ...limit(light, 200),
        methodOptions: {
          '/runs/POST': limit(2, 20),
          [`${UPLOAD_PATH}/PUT`]: limit(heavy, 20),
          ...Object.fromEntries(heavyMethods.map((parts) => [parts.join('/'), limit(heavy, 150)])),
        },
      },
    }));
    api.node.tryRemoveChild('Endpoint');

    api.root.resourceForPath('/runs').addMethod('POST', undefined, { authorizationType: IAM });
    // The function checks the station's token.
    api.root.resourceForPath(UPLOAD_PATH).addMethod('PUT');
    for (const [path, method] of heavyMethods) api.root.resourceForPath(path).addMethod(method);
    for (const [path, method] of RELEASED_METHODS) {
      const resource = api.root.resourceForPath(path);
      if (!resource.node.tryFindChild(method)) resource.addMethod(method);
    }
    // The gateway would answer a method that is not declared with "Missing Authentication Token". The function says 405.
    for (const path of ['/', '/{proxy+}', '/solutions/{id}', '/runs/{id}', UPLOAD_PATH, ...HEAVY_PATHS])
      api.root.resourceForPath(path).addMethod('ANY');

    // What the gateway refuses by itself takes the same form as the function's errors.
    for (const [responseId, type] of [
      ['Refused', gateway.ResponseType.DEFAULT_4XX],
      ['Failed', gateway.ResponseType.DEFAULT_5XX],
    ] as const) {
      api.addGatewayResponse(responseId, {
        type,
        responseHeaders: { 'Content-Type': "'application/problem+json'", 'Access-Control-Allow-Origin': "'*'" },
        templates: {
          'application/json':
            '{"type":"about:blank","title":"$context.error.responseType","detail":$context.error.messageString}',
        },
      });
    }

    except(
      api,
      'APIG1',
      'Gateway logs need a role that is one setting for the whole account. The function logs each request.',
    );
    except(
      api,
      'APIG6',
      'Gateway logs need a role that is one setting for the whole account. The function logs each request.',
    );
    except(api, 'APIG2', 'The function checks every request with the schemas that make the OpenAPI document.');
    except(
      api,
      'APIG3',
      'Reads are of public data and are throttled. A web ACL would cost more than the rest of the service.',
    );
    except(
      api,
      'APIG4',
      'Reads are of public data. An upload needs a token and POST /runs needs IAM, which privateApi extends to every route.',
    );
    except(api, 'COG4', 'Callers are people and programs with IAM credentials; there is no user pool.');
  }
}
