import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from './free-port.js';

const DEBIAN = '/usr/lib/postgresql';

/** Uses the server in TEST_DATABASE_URL, or starts a throw-away one from the installed PostgreSQL. */
export default async function setup() {
  if (process.env.TEST_DATABASE_URL) return undefined;
  const { url, remove } = await startPostgres();
  process.env.TEST_DATABASE_URL = url;
  return remove;
}

export async function startPostgres() {
  const version = existsSync(DEBIAN) ? readdirSync(DEBIAN).at(-1) : undefined;
  const folder = mkdtempSync(join(tmpdir(), 'plinth-postgres-'));
  // PostgreSQL refuses to run as root.
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const run = (program: string, ...args: string[]) =>
    execFileSync(
      version ? join(DEBIAN, version, 'bin', program) : program,
      ['-D', join(folder, 'data'), ...args],
      { ...user, cwd: folder },
    );

  const port = await freePort();
  run('initdb', '--auth=trust', '--username=plinth', '--encoding=UTF8', '--locale=C.UTF-8', '--no-sync');
  const options = `-p ${port} -h 127.0.0.1 -c unix_socket_directories=`;
  const start = () => run('pg_ctl', 'start', '-l', join(folder, 'log'), '-o', options);
  // As in a crash, it writes nothing more.
  const stop = () => run('pg_ctl', 'stop', '-m', 'immediate');
  const remove = () => {
    stop();
    rmSync(folder, { recursive: true });
  };
  start();
  return { url: `postgres://plinth@127.0.0.1:${port}/postgres`, start, stop, remove };
}
