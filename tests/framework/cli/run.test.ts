import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { UserModel } from '../../../app/models/user-model.js';
import { testDb } from '../database/test-db.js';
import { bareApp, deployedApp, environment, expectSuccess, linkedApp } from './new-app.js';

const PROBE = `
import { PlinthError, singleton } from 'plinth-mvc';
import { Command, type CommandInput } from 'plinth-mvc/commands';
import { UserModel } from '../app/models/user-model.js';

@singleton()
class Resource {
  dispose(): void { console.log('Disposed'); }
}

@Command('probe', { summary: 'Probe', args: '<what>' })
class Probe {
  constructor(readonly resource: Resource, readonly users: UserModel) {}

  async run({ args: [what], print }: CommandInput): Promise<void> {
    if (what === 'bug') Buffer.alloc(-1);
    else if (what === 'forget') void Promise.reject(new Error('Forgotten'));
    else if (what === 'servers') print(String(process.getActiveResourcesInfo().includes('TCPServerWrap')));
    else if (what === 'loop') {
      await this.users.transaction(async () => {
        await this.users.create({ name: 'Half', email: 'half@example.com', passwordHash: '' });
        print('Looping');
        for (let round = 0; round < 1e6; round++) await this.users.find(1);
      });
    } else throw new PlinthError('E_PROBE', 'No ' + what);
    await this.users.find(1);
  }
}
export const commands = [Probe];
`;

test('run lists, explains and runs the commands of a built app that has no TypeScript', async () => {
  const app = await deployedApp();

  expect(await expectSuccess(app.command('run'))).toContain('  make-admin  Make a user an admin\n');
  for (const line of ['run make-admin --help', 'help run make-admin'])
    expect(await expectSuccess(app.command(line))).toMatch(/make-admin <email>[^]*--revoke/);
  expect(await app.command('run make-amdin')).toEqual({
    code: 2,
    output: 'E_USAGE: There is no command "make-amdin". The nearest: \'make-admin\'.\n',
  });
  expect((await app.command('run make-admin')).code).toBe(2);
  const url = join(app.folder, 'var/app.sqlite');
  expect(existsSync(url)).toBe(false);

  expect(await app.command('run make-admin ada@example.com')).toEqual({
    code: 1,
    output: 'E_UNKNOWN_USER: No user has the address ada@example.com.\n',
  });
  const db = await testDb({ url });
  await new UserModel(db).create({ name: 'Ada', email: 'ada@example.com', passwordHash: '' });
  expect(await app.command('run make-admin ada@example.com')).toEqual({
    code: 0,
    output: 'ada@example.com is an admin.\nThe address is not verified: make sure who has registered it.\n',
  });
  const admins = await db.selectFrom('users').select('name').where('isAdmin', '=', true).execute();
  expect(admins).toEqual([{ name: 'Ada' }]);
});

test('the app is closed however a command ends', async () => {
  const app = await linkedApp();
  app.write('config/commands.ts', PROBE);
  expect(await app.command('run probe servers')).toEqual({ code: 0, output: 'false\nDisposed\n' });
  expect(await app.command('run probe \u001B[2J')).toEqual({
    code: 1,
    output: 'Disposed\nE_PROBE: No \uFFFD[2J\n',
  });
  expect(await app.command('run probe bug')).toEqual({
    code: 1,
    output: expect.stringMatching(/Disposed[^]*at Probe\.run[^]*ERR_OUT_OF_RANGE/),
  });
  expect(await app.command('run probe forget')).toEqual({
    code: 1,
    output: expect.stringMatching(/Forgotten[^]*Disposed|Disposed[^]*Forgotten/),
  });

  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    const child = spawn('node_modules/.bin/plinth', ['run', 'probe', 'loop'], {
      cwd: app.folder,
      env: environment(),
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    await expect.poll(() => output, { timeout: 60_000 }).toContain('Looping');
    child.kill(signal);
    expect(await once(child, 'close')).toEqual([1, null]);
    expect(output).toContain('Disposed');
    expect(output).toContain(`E_INTERRUPTED: Interrupted by ${signal}.`);
  }
  const db = await testDb({ url: join(app.folder, 'var/app.sqlite') });
  expect(await db.selectFrom('users').select('id').where('name', '=', 'Half').execute()).toEqual([]);
});

test.each([[[]], [['--blank']], [['--api']]])('make:command works in an app made with %j', async (flags) => {
  const app = await linkedApp(...flags);
  for (const name of ['SayHello', 'clean-up'])
    expect(await app.make(`command ${name}`)).not.toContain('Could not');
  expect(await app.command('run clean-up Ada')).toEqual({ code: 0, output: 'Hello, Ada.\n' });
  await app.npm('run', 'check');
  expect(await app.npm('test', 'command.test')).toContain('Test Files  2 passed');
});

test('an app with no list is told how to get one', async () => {
  const app = await linkedApp('--blank');
  expect(await app.command('run anything')).toEqual({
    code: 1,
    output: expect.stringMatching(/config\/commands\.ts.* plinth make:command\.\n$/),
  });
});

test('make:command adds to the list however it is written, and refuses a name in use', async () => {
  const app = await bareApp();
  app.write('config/commands.ts', 'export const commands = [\n  MakeAdmin,\n];\n');
  await app.make('command One');
  expect(app.read('config/commands.ts')).toContain('  MakeAdmin,\n  One,\n');
  app.write('config/commands.ts', 'export const commands = all();\n');
  expect(await app.make('command Two')).toContain('Could not edit config/commands.ts. List Two');
  for (const name of ['Command', 'MakeAdmin', 'Accounts'])
    expect((await app.command(`make:command ${name}`)).output).toContain('Choose another');
});
