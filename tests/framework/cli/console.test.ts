import { execFile } from 'node:child_process';
import { expect, test } from 'vitest';
import { deployedApp, environment, linkedApp } from './new-app.js';

const RESOURCE = `
import { singleton } from 'plinth-mvc';

@singleton()
export class PDFPrinter {
  constructor() { console.log('Built'); }
  dispose(): void { console.log('Disposed'); }
}
export class Response {}
`;

function pipe({ folder }: { folder: string }, ...lines: string[]) {
  return new Promise<{ code: unknown; out: string; err: string }>((done) => {
    const options = { cwd: folder, env: environment() };
    const child = execFile('node_modules/.bin/plinth', ['console'], options, (error, out, err) =>
      done({ code: error ? error.code : 0, out, err }),
    );
    child.stdin!.end(lines.join('\n'));
  });
}

test('piped lines run in order with the services of a built app, all finish, and no job runs', async () => {
  const app = await deployedApp();
  const result = await pipe(
    app,
    'const { id } = await accounts.register({',
    "  name: 'Ada', email: 'ada@example.com', password: 'correct horse',",
    '})',
    '',
    "(await db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst()).name",
    'void (await jobs.dispatch(CleanUpImports))',
    "const jobs = await 'mine'",
    '[jobs, resolve(UserModel) instanceof UserModel, typeof RunImport, app.urlFor("home")]',
    '[mailer instanceof Mailer, storage instanceof Storage, tokens instanceof Tokens]',
    'new Promise((done) => setTimeout(done, 50)).then(() => userModel.delete(id))',
  );
  expect(result).toEqual({
    code: 0,
    out: "'Ada'\n[ 'mine', true, 'function', '/' ]\n[ true, true, true ]\ntrue\n",
    err: '',
  });
  expect((await app.command('jobs')).output).toMatch(/^clean-up-imports +1 +0 +0$/m);
});

test('an instance is built on first use, and disposed of at .exit', async () => {
  const app = await linkedApp('--blank');
  app.write('app/services/pdf/printer.ts', RESOURCE);
  const result = await pipe(
    app,
    '[typeof db, typeof Mailer, typeof Response.json]',
    'pdfPrinter === pdfPrinter',
    '.exit',
    "'too late'",
  );
  expect(result).toEqual({
    code: 0,
    out: "[ 'undefined', 'undefined', 'function' ]\nBuilt\ntrue\nDisposed\n",
    err: '',
  });
});

test('each kind of error goes to standard error and makes the exit code 1', async () => {
  const app = await linkedApp('--blank');
  const next = "await new Promise((done) => setTimeout(done, 50, 'next'))";
  for (const [line, text] of [
    ['nothing', 'Uncaught ReferenceError: nothing is not defined\n'],
    ['1 +* 2', "Uncaught SyntaxError: Unexpected token '*'\n"],
    ["await Promise.reject(new Error('Awaited'))", 'Uncaught Error: Awaited\n'],
    ["Promise.reject(new Error('Given'))", 'Uncaught Error: Given\n'],
    ["void Promise.reject(new Error('Forgotten'))", 'Uncaught Error: Forgotten\n'],
    ["void setTimeout(() => { throw new Error('Late'); })", 'Uncaught Error: Late\n'],
  ]) {
    expect(await pipe(app, line!, next, "'last'")).toEqual({ code: 1, out: "'next'\n'last'\n", err: text });
  }
  expect(await pipe(app, 'if (true) {')).toMatchObject({
    code: 1,
    err: expect.stringContaining('in the middle of a statement'),
  });
});
