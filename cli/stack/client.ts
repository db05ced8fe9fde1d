/** A running stack, local or on AWS, as its users reach it: through the bucket and the API. */
import { createHash } from 'node:crypto';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectVersionsCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
  type ListObjectVersionsOutput,
} from '@aws-sdk/client-s3';
import { AwsClient } from 'aws4fetch';
import { allPages, askPatiently, emulatorAccess, SetupError, type StackAddress } from '../../layers/commands.js';
import { findStack } from './account.js';
import { readAddress } from './home.js';

/** An object's ETag, for a bucket under S3's own keys and an upload in one part. */
export function etagOf(bytes: Uint8Array): string {
  return createHash('md5').update(bytes).digest('hex');
}

export interface ObjectVersion {
  readonly key: string;
  readonly versionId: string;
  readonly etag: string;
}

export class StackClient {
  private constructor(
    private readonly s3: S3Client,
    readonly bucket: string,
    readonly apiUrl: string,
  ) {}

  static local({ endpoint, bucket, apiUrl }: StackAddress): StackClient {
    return new StackClient(new S3Client(emulatorAccess(endpoint)), bucket, apiUrl);
  }

  /** A real account is touched only when a stack is named. */
  static async connect(stackName: string | undefined): Promise<StackClient> {
    if (stackName === undefined) {
      const client = StackClient.local(readAddress());
      await fetch(client.apiUrl, { method: 'OPTIONS' }).catch(() => {
        throw new SetupError(
          'The local stack is not running. Start it with "llrcv local", or name a deployed one with --stack.',
        );
      });
      return client;
    }
    const { access, bucket, apiUrl } = await findStack(stackName);
    return new StackClient(new S3Client(access), bucket, apiUrl);
  }

  /** ETags by key. */
  async list(prefix: string): Promise<Map<string, string>> {
    const etags = new Map<string, string>();
    for await (const page of paginateListObjectsV2({ client: this.s3 }, { Bucket: this.bucket, Prefix: prefix })) {
      for (const { Key, ETag } of page.Contents ?? []) etags.set(Key!, ETag!.replaceAll('"', ''));
    }
    return etags;
  }

  /** The versions of each key, newest first. The markers that a removal leaves are not listed. */
  async versions(Prefix: string): Promise<ObjectVersion[]> {
    const versions: ObjectVersion[] = [];
    let marker: { KeyMarker?: string; VersionIdMarker?: string } | null = {};
    while (marker) {
      const page: ListObjectVersionsOutput = await this.s3.send(
        new ListObjectVersionsCommand({ Bucket: this.bucket, Prefix, ...marker }),
      );
      for (const { Key, VersionId, ETag } of page.Versions ?? [])
        versions.push({ key: Key!, versionId: VersionId!, etag: ETag!.replaceAll('"', '') });
      marker = page.IsTruncated ? { KeyMarker: page.NextKeyMarker, VersionIdMarker: page.NextVersionIdMarker } : null;
    }
    return versions;
  }

  async get(Key: string, VersionId?: string): Promise<Uint8Array> {
    const { Body } = await this.s3.send(new GetObjectCommand({ Bucket: this.bucket, Key, VersionId }));
    return Body!.transformToByteArray();
  }

  async put(Key: string, Body: Uint8Array): Promise<void> {
    await this.s3.send(new PutObjectCommand({ Bucket: this.bucket, Key, Body }));
  }

  /** The bucket keeps the file's versions. */
  async remove(Key: string): Promise<void> {
    await this.s3.send(new DeleteObjectCommand({ Bucket: this.bucket, Key }));
  }

  /** Every request is signed, so that a private API works too. With a body it is a POST. */
  async call<T>(route: string, body?: object): Promise<T> {
    const { accessKeyId, secretAccessKey, sessionToken } = await this.s3.config.credentials();
    const signer = new AwsClient({
      accessKeyId,
      secretAccessKey,
      sessionToken,
      region: await this.s3.config.region(),
      service: 'execute-api',
      retries: 0,
    });
    const init = body && {
      method: 'POST',
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json' },
    };
    const send = (): Promise<Response> =>
      signer.fetch(this.apiUrl + route, { ...init, signal: AbortSignal.timeout(60_000) }).catch((error: Error) => {
        throw new SetupError(`The API at ${this.apiUrl} did not answer: ${error.message}`);
      });
    return askPatiently(send, !body);
  }

  /** Every item of a paged route. */
  all<T>(route: 'solutions' | 'residuals' | 'passes' | 'files', query: Record<string, string> = {}): Promise<T[]> {
    const name = route === 'residuals' ? 'points' : route;
    return allPages(name, (paging) => this.call(`${route}?${new URLSearchParams({ ...query, ...paging }).toString()}`));
  }
}
