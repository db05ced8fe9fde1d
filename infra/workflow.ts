/**
 *   Begin → Pull (each month) → Plan ⇄ Wait → Periods (distributed) → Finish
 *                                               Match → Batches → Solve → Publish
 *
 * The functions throw; the retries and catches are all here. A failed download or period is recorded where it fails,
 * so the others go on, and the run fails at its end.
 */
import { Duration, Names } from 'aws-cdk-lib';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import { Construct } from 'constructs';
import { RUN_TIMEOUT_S } from '../functions/shared/messages.js';
import { LAYER_MISMATCH, type FunctionName } from './function-specs.js';
import { logGroup, type Functions } from './functions.js';
import { except } from './nag.js';

export interface WorkflowProps {
  readonly functions: Functions;
  readonly work: IBucket;
  readonly stateMachineName: string;
  readonly concurrency: number;
}

export function workflowName(scope: Construct): string {
  return Names.uniqueResourceName(scope, { maxLength: 60, separator: '-', allowedSpecialCharacters: '-' });
}

/** So that `concurrency` is also the number of functions that a run keeps busy. */
const BATCHES_AT_ONCE = 1;
/** Lambda's own refusals: it is failing, throttling, or waking a function that has been idle for weeks. */
const LAMBDA_REFUSALS = [
  'ServiceException',
  'AWSLambdaException',
  'SdkClientException',
  'ClientExecutionTimeoutException',
  'TooManyRequestsException',
  'ResourceNotReadyException',
  'ResourceConflictException',
  'CodeArtifactUserPendingException',
].map((name) => `Lambda.${name}`);
const { DISCARD } = sfn.JsonPath;
const CAUGHT = { resultPath: '$.error' };
const RUN_ID = { 'runId.$': '$$.Execution.Name' };

export class Workflow extends Construct {
  readonly stateMachine: sfn.StateMachine;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: WorkflowProps,
  ) {
    super(scope, id);
    const finish = this.task('Finish', 'finish', '$', { ...RUN_ID, 'state.$': '$' });
    finish.next(
      new sfn.Choice(this, 'Any failure?')
        .when(
          sfn.Condition.booleanEquals('$.failed', true),
          new sfn.Fail(this, 'Failed', { error: 'RunFailed', cause: 'GET /runs/{id} gives the causes.' }),
        )
        .otherwise(new sfn.Succeed(this, 'Succeeded')),
    );

    const begin = this.task('Begin', 'begin', '$', { ...RUN_ID, 'request.$': '$' });
    const pull = this.pull();
    const plan = this.task('Plan', 'plan', '$.plan', { ...RUN_ID, 'run.$': '$.run', 'waits.$': '$.plan.waits' });
    const periods = this.periods();
    for (const state of [begin, pull, plan, periods]) state.addCatch(finish, CAUGHT);

    const wait = new sfn.Wait(this, 'Wait', { time: sfn.WaitTime.secondsPath('$.plan.waitSeconds') }).next(plan);
    const definition = begin
      .next(pull)
      .next(new sfn.Pass(this, 'No waits yet', { result: sfn.Result.fromObject({ waits: 0 }), resultPath: '$.plan' }))
      .next(plan)
      .next(
        new sfn.Choice(this, 'Ready?')
          .when(sfn.Condition.numberGreaterThan('$.plan.waitSeconds', 0), wait)
          .when(sfn.Condition.numberGreaterThan('$.plan.periods', 0), periods.next(finish))
          .otherwise(finish),
      );

    this.stateMachine = new sfn.StateMachine(this, 'Machine', {
      stateMachineName: props.stateMachineName,
      definitionBody: sfn.DefinitionBody.fromChainable(definition),
      timeout: Duration.seconds(RUN_TIMEOUT_S),
      logs: { destination: logGroup(this, 'Logs'), level: sfn.LogLevel.ERROR },
    });
    except(
      this,
      'IAM5',
      "CDK grants the functions' versions, the work bucket's keys and this machine's own executions. Log delivery takes no resource.",
    );
    except(this, 'SF1', 'Errors are logged. Every other event is in the execution history for 90 days.');
    except(this, 'SF2', 'The run id joins the logs of all steps, which is what a trace would be for.');
  }

  /** One month at a time, since each makes several requests at once. */
  private pull(): sfn.Map {
    const fetch = this.task('Fetch', 'fetch', '$').addCatch(this.recordFailure('download'), CAUGHT);
    return new sfn.Map(this, 'Pull', {
      itemsPath: '$.downloads',
      itemSelector: { ...RUN_ID, 'time.$': '$.run.time', 'download.$': '$$.Map.Item.Value' },
      maxConcurrency: 1,
      resultPath: DISCARD,
    }).itemProcessor(fetch);
  }

  private periods(): sfn.DistributedMap {
    const match = this.task('Match', 'match', '$');
    const batches = new sfn.Map(this, 'Batches', {
      itemsPath: '$.batches',
      itemSelector: {
        'runId.$': '$.runId',
        'period.$': '$.period',
        'generation.$': '$.generation',
        'batch.$': '$$.Map.Item.Value',
      },
      maxConcurrency: BATCHES_AT_ONCE,
      resultPath: DISCARD,
    }).itemProcessor(this.task('Solve', 'solve', '$'));
    const publish = this.task('Publish', 'publish', '$');
    const failed = this.recordFailure('period');
    for (const state of [match, batches, publish]) state.addCatch(failed, CAUGHT);

    return new sfn.DistributedMap(this, 'Periods', {
      itemReader: new sfn.S3JsonItemReader({
        bucket: this.props.work,
        key: sfn.JsonPath.stringAt('$.plan.periodsKey'),
      }),
      maxConcurrency: this.props.concurrency,
      resultPath: DISCARD,
    }).itemProcessor(match.next(batches).next(publish));
  }

  /** If even this fails, the others go on, and Finish notices the step that left no outcome. */
  private recordFailure(what: 'download' | 'period'): sfn.IChainable {
    const unrecorded = new sfn.Pass(this, `Unrecorded ${what}`, { result: sfn.Result.fromObject({}) });
    return this.task(`Record failed ${what}`, 'record-failure', '$').addCatch(unrecorded, CAUGHT);
  }

  /** Every function can be run twice, so any error but bad input is worth a few retries. */
  private task(id: string, name: FunctionName, resultPath: string, payload?: Record<string, string>): LambdaInvoke {
    const task = new LambdaInvoke(this, id, {
      lambdaFunction: this.props.functions.get(name),
      payload: payload && sfn.TaskInput.fromObject(payload),
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
      resultPath,
    });
    task.addRetry({ errors: ['InputError'], maxAttempts: 0 });
    // Jitter shortens each pause at random. These last eight minutes on average, and under three about once in a million.
    task.addRetry({
      errors: [...LAMBDA_REFUSALS, LAYER_MISMATCH],
      interval: Duration.seconds(2),
      backoffRate: 2,
      maxDelay: Duration.minutes(1),
      maxAttempts: 20,
      jitterStrategy: sfn.JitterType.FULL,
    });
    task.addRetry({ errors: [sfn.Errors.ALL], interval: Duration.seconds(1), backoffRate: 3, maxAttempts: 3 });
    return task;
  }
}
