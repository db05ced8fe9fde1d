/** Runs before each file. Files share a process, to keep the product's code loaded and optimized, so nothing else may last. */
import { CloudFormationClient } from '@aws-sdk/client-cloudformation';
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import { SFNClient } from '@aws-sdk/client-sfn';
import { SNSClient } from '@aws-sdk/client-sns';
import { SQSClient } from '@aws-sdk/client-sqs';
import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { vi } from 'vitest';

vi.resetModules();
vi.useRealTimers();
vi.restoreAllMocks();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
// What mockClient put there.
for (const client of [
  CloudFormationClient,
  DynamoDBClient,
  DynamoDBDocumentClient,
  S3Client,
  SFNClient,
  SNSClient,
  SQSClient,
])
  client.prototype.send.restore?.();
