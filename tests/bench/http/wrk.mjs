import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const SCRIPT = join(import.meta.dirname, 'requests.lua');

/** Loads a server. Rejects if any request fails, since a failure is often quicker than an answer. */
export async function wrk(
  port,
  { method = 'GET', paths, headers = {}, body = '' },
  { seconds, connections },
) {
  const running = promisify(execFile)('wrk', [
    ...`--threads 1 --connections ${connections} --duration ${seconds}s --timeout 30s`.split(' '),
    ...Object.entries(headers).flatMap(([name, value]) => ['--header', `${name}: ${value}`]),
    '--script',
    SCRIPT,
    `http://127.0.0.1:${port}`,
    '--',
    method,
    body,
    ...paths,
  ]);
  const kill = () => running.child.kill('SIGKILL');
  process.prependListener('exit', kill);
  const { stdout } = await running.finally(() => process.off('exit', kill));
  const result = JSON.parse(stdout.trim().split('\n').at(-1));
  if (result.failures > 0 || result.requests === 0)
    throw new Error(`Not every request was answered:\n${stdout}`);
  return result;
}
