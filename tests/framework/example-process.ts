import { startServer } from './server-process.js';

const BLANK = { APP_URL: '', DATABASE_URL: '', STORAGE_URL: '', MAIL_URL: '', NODE_ENV: '', LOG_LEVEL: '' };

/** The built example in a process of its own, on a free loopback port. */
export function startExample(env: Record<string, string>, cwd = '.') {
  return startServer(process.execPath, ['dist/app/main.js'], {
    cwd,
    env: { ...process.env, ...BLANK, HOST: '127.0.0.1', PORT: '0', ...env },
  });
}

/** The built example under `plinth work`. */
export function startExampleWorker(env: Record<string, string>) {
  const options = { env: { ...process.env, ...BLANK, ...env } };
  return startServer(
    process.execPath,
    ['dist/app/framework/cli/main.js', 'work'],
    options,
    /Working on (.+)/,
  );
}
