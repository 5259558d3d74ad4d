import { expect, test } from 'vitest';
import { MakeAdmin } from '../../app/commands/make-admin.js';
import { UserModel } from '../../app/models/user-model.js';
import { startApp } from './start-app.js';
import { createUser } from './users.js';

test('make-admin makes one user an admin, and --revoke undoes it', async () => {
  const app = await startApp();
  const users = app.resolve(UserModel);
  const ada = await createUser(app, 'ada');
  const bob = await createUser(app, 'bob');

  expect(await app.run(MakeAdmin, ' Ada@Example.com')).toMatch(
    /^ada@example.com is an admin.\n.*not verified/,
  );
  expect(await users.find(ada.id)).toMatchObject({ isAdmin: true });
  expect(await users.find(bob.id)).toMatchObject({ isAdmin: false });

  expect(await app.run(MakeAdmin, ada.email, '--revoke')).toBe('ada@example.com is not an admin.\n');
  expect(await users.find(ada.id)).toMatchObject({ isAdmin: false });
});

test('make-admin refuses an address that no user has, and text that is no address', async () => {
  const app = await startApp();
  await expect(app.run(MakeAdmin, 'eve@example.com')).rejects.toThrow(
    'No user has the address eve@example.com',
  );
  await expect(app.run(MakeAdmin, 'eve')).rejects.toThrow('"eve" is not an email address');
});
