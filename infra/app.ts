/** The app that `cdk deploy` runs. Each setting is a context value: `cdk deploy -c concurrency=8`. */
import { App, Validations } from 'aws-cdk-lib';
import { Schedule } from 'aws-cdk-lib/aws-events';
import { AwsSolutionsChecks } from 'cdk-nag';
import { DEFAULT_STACK_NAME } from '../layers/service/work.js';
import { subscribersIn } from './notifications.js';
import { LlrcvStack } from './stack.js';

const app = new App();

function context<T>(name: string, parse: (text: string) => T): T | undefined {
  const value = app.node.tryGetContext(name) as string | number | boolean | undefined;
  return value === undefined ? undefined : parse(String(value));
}

function flag(text: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw new Error(`privateApi must be true or false, not "${text}".`);
}

new LlrcvStack(app, context('stackName', String) ?? DEFAULT_STACK_NAME, {
  schedule: context('schedule', (text) => (text === 'off' ? false : Schedule.expression(text))),
  concurrency: context('concurrency', Number),
  alarms: {
    emails: context('alarmEmail', (list) => list.split(',')),
    requestsPerHour: context('alarmRequestsPerHour', Number),
  },
  notify: context('notifyEmail', subscribersIn),
  privateApi: context('privateApi', flag),
  throttle: {
    requestsPerSecond: context('requestsPerSecond', Number),
    heavyRequestsPerSecond: context('heavyRequestsPerSecond', Number),
  },
  pull: { lookbackDays: context('lookbackDays', Number), urls: context('edcUrl', (edc) => ({ edc })) },
});
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
