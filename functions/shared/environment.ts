/** The settings that the stack hands to its functions. */
export type SettingName =
  | 'TABLE_NAME'
  | 'DATA_BUCKET'
  | 'WORK_BUCKET'
  | 'QUEUE_URL'
  | 'DEAD_LETTER_URL'
  | 'STATE_MACHINE_ARN'
  | 'TOPIC_ARN'
  | 'PULL_SETTINGS'
  | 'SETTLE_SECONDS';

/** Only `finish` has API_URL: the API's own function cannot refer to the API. */
export function setting(name: SettingName | 'API_URL'): string {
  const value = process.env[name];
  if (!value) throw new Error(`The function's environment lacks ${name}.`);
  return value;
}

/** Without time limits, a stalled connection holds a function until Lambda kills it, and the cause is never recorded. */
export const CLIENT_OPTIONS = {
  maxAttempts: 5,
  requestHandler: { connectionTimeout: 3000, socketTimeout: 20_000 },
};
