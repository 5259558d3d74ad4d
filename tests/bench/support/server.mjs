import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from './command.mjs';

const TIME_TO_START = 60_000;
const TICKS_PER_SECOND = 100;

/** Runs Node on one core with `args`, and resolves when the server has printed its address. */
export async function startServer(args, { core, cwd = ROOT, env = {}, onLine = () => {}, ipc = false }) {
  const child = spawn('taskset', ['--cpu-list', core, process.execPath, ...args], {
    cwd,
    // Nothing else is inherited, so that no DATABASE_URL or NODE_OPTIONS of the shell reaches the server.
    env: { PATH: process.env.PATH, NODE_ENV: 'production', HOST: '127.0.0.1', PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit', ...(ipc ? ['ipc'] : [])],
  });
  const kill = () => child.kill('SIGKILL');
  process.prependListener('exit', kill);
  const exited = new Promise((resolve) => child.once('close', (code, signal) => resolve(code ?? signal)));
  void exited.then(() => process.off('exit', kill));

  const deadline = setTimeout(kill, TIME_TO_START);
  const port = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const address = /^Listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(line);
      if (address) resolve(Number(address[1]));
      else onLine(line);
    });
    child.once('error', reject);
    void exited.then((status) =>
      reject(new Error(`${args.join(' ')} ended with ${status} before it listened.`)),
    );
  }).finally(() => clearTimeout(deadline));

  const read = (file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8');
  return {
    child,
    port,
    exited,
    peakMegabytes: () => (/VmHWM:\s*(\d+)/.exec(read('status'))[1] * 1024) / 1e6,
    descriptors: () => readdirSync(`/proc/${child.pid}/fd`).length,
    cpuSeconds() {
      const [user, system] = read('stat').split(') ')[1].split(' ').slice(11, 13).map(Number);
      return (user + system) / TICKS_PER_SECOND;
    },
    stop: () => (kill(), exited),
  };
}

/** Starts the built example app with its data in `folder`, whatever a `.env` file says. */
export function startExample(folder, { nodeOptions = [], env, ...options }) {
  return startServer([...nodeOptions, 'dist/app/main.js'], {
    ...options,
    env: { DATA_DIR: folder, DATABASE_URL: databaseIn(folder), APP_URL: 'http://localhost', ...env },
  });
}

export function databaseIn(folder) {
  return `sqlite:${join(folder, 'app.sqlite')}`;
}
