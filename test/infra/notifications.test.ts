import { expect, test } from 'vitest';
import { subscribersIn } from '../../infra/notifications.js';
import { synthesized } from '../support/template.js';

test('each address has one subscription, for all stations or for its own', () => {
  const list = 'all@example.org, own@example.org:grsm,own@example.org:WETL,all@example.org:MATM';
  const subscriptions = synthesized({ notify: subscribersIn(list) }).all('SNS::Subscription');
  expect(subscriptions.map(({ Protocol, Endpoint, FilterPolicy }) => [Protocol, Endpoint, FilterPolicy])).toEqual([
    ['email', 'all@example.org', undefined],
    ['email', 'own@example.org', { station: ['GRSM', 'WETL'] }],
  ]);
  for (const wrong of ['GRSM', 'GRSM:a@example.org', 'a@example.org:', 'a@example.org,'])
    expect(() => subscribersIn(wrong)).toThrow(/notifyEmail must list/);
});
