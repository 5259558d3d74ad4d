import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AppOptions } from '../application/app-options.js';
import type { Application } from '../application/application.js';
import { Background } from '../application/background.js';
import { createApp } from '../application/create-app.js';
import { Passwords } from '../auth/passwords.js';
import { callCommand } from '../commands/call-command.js';
import { definitionOf, type CommandClass } from '../commands/command.js';
import { provide } from '../container/provider.js';
import type { Token } from '../container/token.js';
import { MailTransport, type MailMessage } from '../mail/mail-transport.js';
import { newSecret } from '../secrets.js';
import { createTestDatabase } from './test-database.js';
import { TestJobs } from './test-jobs.js';
import { Visitor } from './visitor.js';

export interface TestAppOptions {
  /** Services to put in place of the app's own. */
  providers?: AppOptions['providers'];
  /** Environment variables to add or replace. */
  env?: Readonly<Record<string, string>>;
  /** Has jobs and their schedule run by themselves, as a test in a browser may need. Default false. */
  runJobs?: boolean;
}

export interface TestApp {
  readonly app: Application;
  readonly url: string;
  /** A folder of this test's own, which the app has as `DATA_DIR`. */
  readonly dataDir: string;
  /** Every message that the app has sent. None leaves the process. */
  readonly mail: readonly MailMessage[];
  readonly jobs: TestJobs;
  /** A new visitor, with no cookies. */
  visitor(this: void): Visitor;
  resolve<T>(this: void, token: Token<T>): T;
  /** Runs a command with the words that would follow its name, and gives what it printed. It throws what that throws. */
  run(this: void, command: CommandClass, ...words: string[]): Promise<string>;
  close(this: void): Promise<void>;
}

// Real scrypt, at a cost that takes a millisecond.
const CHEAP = { ln: 8, r: 8, p: 1 };
const IDLE: Background = { start() {}, async stop() {} };

/**
 * Boots the real app on a loopback port, with an empty database of its own.
 *
 * @example await createTestApp((variables) => appOptions(readEnv({ file: false, variables })))
 */
export async function createTestApp(
  configure: (variables: Record<string, string>) => AppOptions,
  { providers = [], env, runJobs = false }: TestAppOptions = {},
): Promise<TestApp> {
  const database = await createTestDatabase();
  const dataDir = await mkdtemp(join(tmpdir(), 'plinth-test-'));
  const cleanUp = (): Promise<unknown> =>
    Promise.all([database.drop(), rm(dataDir, { recursive: true, force: true })]);
  const mail: MailMessage[] = [];
  try {
    const options = configure({
      NODE_ENV: 'test',
      LOG_LEVEL: 'error',
      DATABASE_URL: database.url,
      DATA_DIR: dataDir,
      TWO_FACTOR_KEY: newSecret(),
      ...env,
    });
    const app = await createApp({
      ...options,
      providers: [
        ...(options.providers ?? []),
        provide(MailTransport, { useValue: { send: async (message) => void mail.push(message) } }),
        provide(Passwords, { useValue: new Passwords(CHEAP) }),
        ...(runJobs ? [] : [provide(Background, { useValue: IDLE })]),
        ...providers,
      ],
    });
    const { url } = await app.listen({ port: 0, manageProcess: false });
    let closed: Promise<void> | undefined;
    return {
      app,
      url,
      dataDir,
      mail,
      jobs: new TestJobs(app.container),
      visitor: () => new Visitor(url, app.container, new URL(options.url ?? url).origin),
      resolve: (token) => app.container.resolve(token),
      async run(command, ...words) {
        let output = '';
        await callCommand(definitionOf(command), words, {
          print: (text) => void (output += `${text}\n`),
          withServices: (work) => work(app.container),
        });
        return output;
      },
      close: () => (closed ??= app.close().finally(cleanUp)),
    };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}
