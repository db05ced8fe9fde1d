/** A running stack, local or on AWS, as its users reach it: through the bucket, the table and the API. */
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
import { emulatorAccess, SetupError, type StackAddress } from '../../layers/commands.js';
import { findStack, type DeployedStack } from './account.js';
import { ApiClient, type Send } from './api-client.js';
import { readAddress } from './home.js';
import { Records } from './records.js';

export interface ObjectVersion {
  readonly key: string;
  readonly versionId: string;
  readonly etag: string;
}

export interface RemovalMarker {
  readonly key: string;
  readonly timeMs: number;
}

export class StackClient extends ApiClient {
  readonly bucket: string;
  readonly records: Records;
  private readonly s3: S3Client;

  private constructor({ access, bucket, apiUrl, table }: DeployedStack) {
    const s3 = new S3Client(access);
    super(apiUrl, signedAs(s3));
    this.s3 = s3;
    this.bucket = bucket;
    this.records = new Records(access, table);
  }

  static local({ endpoint, bucket, apiUrl, table }: StackAddress): StackClient {
    return new StackClient({ access: emulatorAccess(endpoint), bucket, apiUrl, table });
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
    return new StackClient(await findStack(stackName));
  }

  /** ETags by key. */
  async list(prefix: string): Promise<Map<string, string>> {
    const etags = new Map<string, string>();
    for await (const page of paginateListObjectsV2({ client: this.s3 }, { Bucket: this.bucket, Prefix: prefix })) {
      for (const { Key, ETag } of page.Contents ?? []) etags.set(Key!, ETag!.replaceAll('"', ''));
    }
    return etags;
  }

  /** The versions of each key, newest first. */
  async versions(prefix: string): Promise<ObjectVersion[]> {
    return (await this.history(prefix)).versions;
  }

  /** The same, and the markers that removals have left. */
  async history(Prefix: string): Promise<{ versions: ObjectVersion[]; markers: RemovalMarker[] }> {
    const versions: ObjectVersion[] = [];
    const markers: RemovalMarker[] = [];
    let marker: { KeyMarker?: string; VersionIdMarker?: string } | null = {};
    while (marker) {
      const page: ListObjectVersionsOutput = await this.s3.send(
        new ListObjectVersionsCommand({ Bucket: this.bucket, Prefix, ...marker }),
      );
      for (const { Key, VersionId, ETag } of page.Versions ?? [])
        versions.push({ key: Key!, versionId: VersionId!, etag: ETag!.replaceAll('"', '') });
      for (const { Key, LastModified } of page.DeleteMarkers ?? [])
        markers.push({ key: Key!, timeMs: LastModified!.getTime() });
      marker = page.IsTruncated ? { KeyMarker: page.NextKeyMarker, VersionIdMarker: page.NextVersionIdMarker } : null;
    }
    return { versions, markers };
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
}

/** Every request is signed, so that a private API works too. */
function signedAs({ config }: S3Client): Send {
  return async (url, init) => {
    const { accessKeyId, secretAccessKey, sessionToken } = await config.credentials();
    const region = await config.region();
    return new AwsClient({
      accessKeyId,
      secretAccessKey,
      sessionToken,
      region,
      service: 'execute-api',
      retries: 0,
    }).fetch(url, init);
  };
}
