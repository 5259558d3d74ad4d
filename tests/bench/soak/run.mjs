// Loads the built example app, then stops it under load. docs/performance.md describes the method.
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeMachine, readOptions, stop, temporaryFolder } from '../support/command.mjs';
import { splitCores } from '../support/cores.mjs';
import { format } from '../support/figures.mjs';
import { startExample } from '../support/server.mjs';
import { behaviourOf } from './behaviours.mjs';
import { Client, RequestFailed, Tally } from './client.mjs';
import { prepare } from './content.mjs';
import { describeLost, growthIn, wrongAnswersIn } from './findings.mjs';

const STEPS = 10;
const LOAD_BEFORE_SIGNAL = 3000;
const TIME_TO_EXIT = 30_000;
const ERROR_LEVEL = /"level":[56]0\b/;

const { seconds, connections } = readOptions({ seconds: 300, connections: 500 });
const folder = temporaryFolder();
const temporary = join(folder, 'tmp');
mkdirSync(temporary);

const loggedErrors = [];
const server = await startExample(folder, {
  core: splitCores(),
  nodeOptions: ['--expose-gc', '--import', import.meta.resolve('./probe.mjs')],
  env: { TMPDIR: temporary, LOG_LEVEL: 'warn' },
  ipc: true,
  onLine: (line) => (ERROR_LEVEL.test(line) ? loggedErrors.push(line) : console.log(line)),
});
let isStopping = false;
void server.exited.then((status) => isStopping || stop(`The server ended by itself, with ${status}.`));

const tally = new Tally();
const clients = Array.from({ length: connections }, () => new Client(server.port, tally));
const failures = () => [...wrongAnswersIn(tally), ...describeLost(tally.unanswered, 'no answer')];
const content = await prepare(clients[0]).catch((error) => stop(failures().join('\n') || error.stack));
let turns = 0;

console.log(`${describeMachine()}\n${seconds} s on ${connections} connections\n`);
const pauses = [];
for (let step = 1; step <= STEPS; step++) {
  await loadFor((seconds * 1000) / STEPS);
  pauses.push(await pause(step));
}
const problems = [...growthIn(pauses), ...describeLost(tally.unanswered.splice(0), 'no answer')];
problems.push(...(await stopUnderLoad()), ...wrongAnswersIn(tally));
if (loggedErrors.length > 0)
  problems.push(`${loggedErrors.length} errors were logged, first: ${loggedErrors[0]}`);

console.log('Answers by status:', tally.statuses, `Requests left by their client: ${tally.abandoned}`);
console.log(`Jobs followed to their end by live updates: ${tally.followed}`);
if (connections >= 50 && tally.followed === 0) problems.push('No job was followed to its end.');
if (problems.length > 0) stop(`\nFailed:\n${problems.join('\n')}`);
console.log('\nPassed.');

/** After the signal, a client goes on until it is turned away. */
function loadFor(milliseconds) {
  const end = performance.now() + milliseconds;
  const run = async (client, index) => {
    while (performance.now() < end) {
      try {
        await behaviourOf(index)(client, content, turns++);
      } catch (error) {
        if (!(error instanceof RequestFailed)) throw error;
        if (isStopping) return;
        await sleep(100);
      }
    }
  };
  return Promise.all(clients.map(run));
}

/** Measures while no request runs. Connections stay open, so that what piles up on one of them shows. */
async function pause(step) {
  const files = () => readdirSync(temporary).length;
  // The server may still be busy with requests whose clients have left.
  await sleep(500);
  for (let tries = 0; tries < 50 && files() > 0; tries++) await sleep(100);
  const { live, resident } = await probe({ command: 'memory' });
  const descriptors = server.descriptors() - clients.filter((client) => client.isConnected).length;
  console.log(
    `${step}/${STEPS}: ${format(tally.lastId)} requests, ${format(live, 1)} MB live, ${format(resident)} MB resident,`,
    `${descriptors} descriptors besides connections, ${files()} temporary files`,
  );
  return { live, resident, descriptors, files: files() };
}

async function stopUnderLoad() {
  const file = join(folder, 'accepted.json');
  await probe({ command: 'recordRequests', file });
  const load = loadFor(LOAD_BEFORE_SIGNAL + TIME_TO_EXIT);
  await sleep(LOAD_BEFORE_SIGNAL);

  const problems = describeLost(tally.unanswered.splice(0), 'no answer');
  const running = [...tally.waiting];
  // On a connection that the server has accepted, a request counts even if the server never reads it.
  const sent = running
    .filter(([, outgoing]) => outgoing.reusedSocket && outgoing.writableFinished)
    .map(([id]) => id);
  const began = performance.now();
  isStopping = true;
  server.child.kill('SIGTERM');
  const deadline = setTimeout(() => void server.stop(), TIME_TO_EXIT);
  const status = await server.exited.finally(() => clearTimeout(deadline));
  const took = format(performance.now() - began);
  await load;

  const read = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).filter(Boolean) : [];
  const accepted = new Set([...sent, ...read]);
  const dropped = tally.unanswered.filter(({ id }) => accepted.has(id));
  console.log(
    `\nSIGTERM with ${running.length} requests running: exit with ${status} after ${took} ms,`,
    `${dropped.length} accepted requests dropped, ${tally.unanswered.length - dropped.length} others turned away`,
  );
  if (running.length === 0 || read.length === 0) problems.push('No request was seen to run at the signal.');
  if (status !== 0) problems.push(`The server ended with ${status}.`);
  if (readdirSync(temporary).length > 0) problems.push('Temporary files outlived the server.');
  return [...problems, ...describeLost(dropped, 'dropped at SIGTERM')];
}

async function probe(message) {
  server.child.send(message);
  return (await once(server.child, 'message'))[0];
}
