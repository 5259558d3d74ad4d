import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** The built example in a process of its own, on a free loopback port. */
export async function startExample(env: Record<string, string>) {
  const blank = { APP_URL: '', DATABASE_URL: '', MAIL_URL: '', NODE_ENV: '', LOG_LEVEL: '' };
  const child = spawn(process.execPath, ['dist/app/main.js'], {
    env: { ...process.env, ...blank, HOST: '127.0.0.1', PORT: '0', ...env },
  });
  const exited = once(child, 'exit');
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  onTestFinished(kill);

  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const address = /Listening on (http:\S+)\//.exec((output += chunk))?.[1];
        if (address) resolve(address);
      });
    }
    child.once('close', () => reject(new Error(output)));
  });
  return { url, kill, output: () => output };
}
