import type { TestApp } from 'plinth-mvc/testing';
import { Accounts } from '../../app/services/accounts.js';

export const PASSWORD = 'correct horse';

export function createUser(app: TestApp, name = 'writer') {
  return app.resolve(Accounts).register({ name, email: `${name}@example.com`, password: PASSWORD });
}
