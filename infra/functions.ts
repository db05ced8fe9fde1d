import { ArnFormat, Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Function as LambdaFunction, LayerVersion, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import type { SettingName } from '../functions/shared/environment.js';
import type { PullSettings } from '../functions/shared/messages.js';
import { METRICS_NAMESPACE } from '../functions/shared/metric-names.js';
import { RECENT_INDEX } from '../functions/shared/store/layout.js';
import { STATION_UPLOADS } from '../layers/science/range/sender.js';
import { INCOMING_PREFIX, REFERENCE_PREFIX } from '../layers/service/work.js';
import { withFunctionCode, withLayerCode } from './assets.js';
import { FUNCTIONS, type FunctionName, type FunctionSpec } from './function-specs.js';
import type { Inbox } from './inbox.js';
import { except } from './nag.js';
import type { Storage } from './storage.js';

export interface FunctionsProps {
  readonly storage: Storage;
  readonly inbox: Inbox;
  readonly topic: ITopic;
  /** The state machine calls the functions, so they must know it by name: a reference would be a cycle. */
  readonly stateMachineName: string;
  readonly pullSettings: PullSettings;
  readonly settleSeconds: number;
  readonly inlineLayer: boolean;
}

export function logGroup(scope: Construct, id: string): LogGroup {
  return new LogGroup(scope, id, {
    retention: RetentionDays.THREE_MONTHS,
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
  });
}

/** The layer, and every function with a role and a log group of its own. */
export class Functions extends Construct {
  /** The dimension of this deployment's metrics. */
  readonly service: string;
  private readonly all = new Map<FunctionName, LambdaFunction>();

  constructor(
    scope: Construct,
    id: string,
    private readonly props: FunctionsProps,
  ) {
    super(scope, id);
    const { storage, inbox } = props;
    this.service = props.stateMachineName;
    const platform = { runtime: Runtime.NODEJS_24_X, architecture: Architecture.ARM_64 };
    const layer = withLayerCode(
      (code) =>
        new LayerVersion(this, 'Layer', {
          code,
          description: 'The science of llrcv, with its ephemeris, EOP and calibration',
          compatibleRuntimes: [platform.runtime],
          compatibleArchitectures: [platform.architecture],
        }),
    );
    const settings: Record<SettingName, string> = {
      TABLE_NAME: storage.table.tableName,
      DATA_BUCKET: storage.bucket.bucketName,
      WORK_BUCKET: storage.work.bucketName,
      QUEUE_URL: inbox.queue.queueUrl,
      DEAD_LETTER_URL: inbox.deadLetters.queueUrl,
      STATE_MACHINE_ARN: this.statesArn('stateMachine'),
      TOPIC_ARN: props.topic.topicArn,
      PULL_SETTINGS: JSON.stringify(props.pullSettings),
      SETTLE_SECONDS: String(props.settleSeconds),
    };

    for (const [name, spec] of Object.entries(FUNCTIONS) as [FunctionName, FunctionSpec][]) {
      const group = new Construct(this, name);
      const logs = logGroup(group, 'Logs');
      const role = new Role(group, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
      logs.grantWrite(role);
      for (const statement of this.grantsFor(spec)) role.addToPolicy(statement);
      except(
        role,
        'IAM5',
        'Object keys and execution names are made at run time. Each wildcard stays within one prefix, bucket or state machine.',
      );
      const created = withFunctionCode(
        name,
        props.inlineLayer,
        (code) =>
          new LambdaFunction(group, 'Function', {
            ...platform,
            code,
            handler: 'index.handler',
            layers: [layer],
            role,
            logGroup: logs,
            memorySize: spec.memoryMb,
            timeout: Duration.seconds(spec.timeoutS),
            environment: {
              ...settings,
              POWERTOOLS_SERVICE_NAME: this.service,
              POWERTOOLS_METRICS_NAMESPACE: METRICS_NAMESPACE,
            },
          }),
      );
      except(created, 'L1', 'The runtime is pinned, so that an upgrade of CDK cannot change it under the results.');
      this.all.set(name, created);
    }
  }

  get(name: FunctionName): LambdaFunction {
    return this.all.get(name)!;
  }

  private grantsFor(spec: FunctionSpec): PolicyStatement[] {
    const { table, bucket, work } = this.props.storage;
    const { queue, deadLetters } = this.props.inbox;
    const statements: PolicyStatement[] = [];
    const allow = (service: string, actions: readonly string[] = [], ...resources: string[]): void => {
      if (actions.length > 0)
        statements.push(new PolicyStatement({ actions: actions.map((action) => `${service}:${action}`), resources }));
    };
    const objects = (...prefixes: string[]): string[] => prefixes.map((prefix) => bucket.arnForObjects(`${prefix}*`));

    allow('dynamodb', spec.table, table.tableArn);
    if (spec.readsIndex) allow('dynamodb', ['Query'], `${table.tableArn}/index/${RECENT_INDEX}`);
    // Without ListBucket, S3 answers a missing key with 403 instead of 404.
    if (spec.reads) allow('s3', ['ListBucket'], bucket.bucketArn);
    if (spec.work === 'GetObject') allow('s3', ['ListBucket'], work.bucketArn);
    if (spec.reads)
      allow('s3', ['GetObject'], ...objects(REFERENCE_PREFIX, ...(spec.reads === 'all' ? [INCOMING_PREFIX] : [])));
    if (spec.writes === 'all') allow('s3', ['PutObject'], ...objects(REFERENCE_PREFIX, INCOMING_PREFIX));
    if (spec.writes === 'station uploads') allow('s3', ['PutObject'], ...objects(INCOMING_PREFIX + STATION_UPLOADS));
    if (spec.work) allow('s3', [spec.work], work.arnForObjects('*'));
    allow('sqs', spec.queue, queue.queueArn);
    if (spec.notifies) allow('sns', ['Publish'], this.props.topic.topicArn);
    if (spec.countsDeadLetters) allow('sqs', ['GetQueueAttributes'], deadLetters.queueArn);
    allow(
      'states',
      spec.machine?.filter((action) => action !== 'DescribeExecution'),
      this.statesArn('stateMachine'),
    );
    allow(
      'states',
      spec.machine?.filter((action) => action === 'DescribeExecution'),
      `${this.statesArn('execution')}:*`,
    );
    return statements;
  }

  private statesArn(resource: string): string {
    return Stack.of(this).formatArn({
      service: 'states',
      resource,
      resourceName: this.props.stateMachineName,
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    });
  }
}
