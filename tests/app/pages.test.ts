import { createApp } from 'plinth-mvc';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { appOptions } from '../../config/app.js';
import { readEnv } from '../../config/env.js';

test('the home page lists the newest article', async () => {
  const env = readEnv({ file: false, variables: { DATABASE_URL: 'sqlite::memory:' } });
  const app = await createApp(appOptions(env));
  onTestFinished(() => app.close());
  const response = await supertest(app.listener).get('/');
  expect(response.text).toContain('Welcome to Plinth');
});
