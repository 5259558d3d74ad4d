import { spawn, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Runs a command that starts an app, with whatever that starts in turn, until `kill()` or the test's end. */
export async function startServer(
  program: string,
  args: string[],
  options: SpawnOptionsWithoutStdio,
  ready = /Listening on (http:\S+)\//,
) {
  const child = spawn(program, args, { ...options, detached: true });
  let isRunning = true;
  const closed = once(child, 'close').then(() => (isRunning = false));
  const kill = async () => {
    if (isRunning) process.kill(-child.pid!, 'SIGKILL');
    await closed;
  };
  onTestFinished(kill);

  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const address = ready.exec((output += chunk))?.[1];
        if (address) resolve(address);
      });
    }
    void closed.then(() => reject(new Error(output)));
  });
  return { url, kill, output: () => output };
}
