import { Csrf, defineRoutes, Once, Sessions, type Provider } from 'plinth-mvc';
import { Auth, LoadUser, RequireLogin } from 'plinth-mvc/auth';
import { Database } from 'plinth-mvc/database';
import { createTestApp } from 'plinth-mvc/testing';
import { onTestFinished, vi } from 'vitest';
import { UserModel } from '../../../app/models/user-model.js';
import { providers as examples } from '../../../config/container.js';
import { readEnv } from '../../../config/env.js';
import { createUser } from '../../app/users.js';

export const FROM_SCRIPT = { Accept: 'application/json', 'Sec-Fetch-Site': 'same-origin' };

/** The example's services behind bare routes. `POST /as/{id}` logs in, and `GET /account` says who is. */
export async function accountsApp(addRoutes, providers: Provider[] = [], url?: string) {
  const routes = defineRoutes((app) =>
    app.router('web', { middleware: [Sessions, LoadUser, Csrf, Once] }, (r) => {
      r.get('/', () => 'home').name('home');
      r.get('/login', (_, { flash }) => flash.take()).name('login');
      r.get('/account', (_, { container }) => container.resolve(Auth).user.name)
        .middleware(RequireLogin)
        .name('account');
      r.post('/as/{id}', async ({ params }, { container }) =>
        container.resolve(Auth).login((await container.resolve(UserModel).find(params.id!))!),
      );
      addRoutes(r);
    }),
  );
  const app = await createTestApp((variables) => ({
    routes,
    url,
    logLevel: 'silent',
    providers: [...examples(readEnv({ file: false, variables })), ...providers],
  }));
  onTestFinished(app.close);

  /** Its `call()` gives an answer's data, or else the code of its error. */
  const client = async (user?) => {
    const visitor = app.visitor();
    const call = async (path: string, body = {}) => {
      const answer = await visitor.post(path).set(FROM_SCRIPT).send(body);
      return answer.ok ? answer.body.data : answer.body.messages[0].code;
    };
    const who = async () => (await visitor.get('/account').set(FROM_SCRIPT)).body.data ?? null;
    if (user) await call(`/as/${user.id}`);
    return { visitor, call, who };
  };
  const db = app.resolve(Database);
  const dump = async () =>
    JSON.stringify([
      await db.raw`select * from "plinthCredentials"`,
      await db.raw`select * from "plinthSessions"`,
      await db.raw`select * from "plinthTokens"`,
    ]);
  const withoutPassword = (user) => app.resolve(UserModel).update(user.id, { passwordHash: '' });
  return {
    app,
    db,
    client,
    dump,
    withoutPassword,
    ada: await createUser(app, 'ada'),
    bob: await createUser(app, 'bob'),
  };
}

/** A route's handler that calls a service with the request's body, and with `Auth`. */
export function calling(Service, use) {
  return async (request, { container }) =>
    (await use(container.resolve(Service), await request.getParsedBody(), container.resolve(Auth))) ?? 'done';
}

export function passMinutes(minutes: number) {
  vi.setSystemTime(Date.now() + minutes * 60 * 1000);
  onTestFinished(() => void vi.useRealTimers());
}
