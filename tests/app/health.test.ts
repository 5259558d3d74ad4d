import { Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { startApp } from './start-app.js';

test('a load balancer gets an answer, whatever host it names', async () => {
  const app = await startApp();
  const response = await app.visitor().get('/health').set('Host', '10.0.0.7');
  expect(response.status).toBe(200);
  expect(response.body.data).toEqual({ database: 'up' });
});

test('the app is not healthy without its database', async () => {
  const app = await startApp({ env: { LOG_LEVEL: 'silent' } });
  await app.resolve(Database).dispose();
  expect((await app.visitor().get('/health')).status).toBeGreaterThanOrEqual(500);
});
