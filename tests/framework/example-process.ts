import { startServer } from './server-process.js';

/** The built example in a process of its own, on a free loopback port. */
export function startExample(env: Record<string, string>, cwd = '.') {
  const blank = { APP_URL: '', DATABASE_URL: '', MAIL_URL: '', NODE_ENV: '', LOG_LEVEL: '' };
  return startServer(process.execPath, ['dist/app/main.js'], {
    cwd,
    env: { ...process.env, ...blank, HOST: '127.0.0.1', PORT: '0', ...env },
  });
}
