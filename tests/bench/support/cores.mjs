import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { stop } from './command.mjs';

/** Pins this process, and so the clients that it starts, to one core. Gives another one for the servers. */
export function splitCores() {
  const [, list] = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'));
  const cores = list.split(/[,-]/);
  if (cores.length < 2)
    stop(`The server and its clients need a core each, but only core ${list} is allowed.`);
  execFileSync('taskset', ['--all-tasks', '--cpu-list', '--pid', cores[0], String(process.pid)]);
  return cores.at(-1);
}
