// Compares Plinth with its peers. docs/performance.md describes the method.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describeMachine, readOptions, stop } from '../support/command.mjs';
import { splitCores } from '../support/cores.mjs';
import { startServer } from '../support/server.mjs';
import { printFigures, printRatios } from './report.mjs';
import { CONTENDERS, ROWS } from './rows.mjs';
import { assertSameAnswers } from './same-answers.mjs';
import { wrk } from './wrk.mjs';

const DIST = join(import.meta.dirname, '../dist');

const options = readOptions({
  rows: Object.keys(ROWS),
  contenders: [...CONTENDERS, 'plinth-small', 'plinth-plain', 'release'],
  rounds: 5,
  seconds: 3,
  'warm-up': 2,
  connections: 64,
});
for (const tool of ['wrk', 'taskset']) {
  if (spawnSync(tool, ['--version']).error) stop(`The benchmark needs ${tool}, which is not installed.`);
}
await import('./build.mjs');
const core = splitCores();

console.log(describeMachine());
console.log(
  `${options.rounds} rounds of ${options.seconds} s on ${options.connections} connections, or 50 for the example\n`,
);
const results = [];
for (const name of options.rows) {
  const row = ROWS[name];
  const { request = row.request, start = (file) => startServer([file], { core, cwd: DIST }) } =
    (await row.setUp?.(core)) ?? {};
  const sides = sidesOf(row, start);
  console.log(sides.length > 0 ? row.title : `${row.title}: none of these contenders takes part.\n`);
  await run({ ...row, request }, sides).catch((error) => stop(error.message));
  results.push({ row, sides });
  printFigures({ row, sides });
}
console.log("Plinth's figure divided by the other's: the median of the rounds (lowest to highest)");
printRatios(results);

function sidesOf(row, start) {
  return Object.entries(row.sides)
    .filter(([name]) => options.contenders.includes(name))
    .map(([name, file]) => ({ name, takes: [], start: () => start(file) }));
}

async function run({ measure, request, connections = options.connections, ...row }, sides) {
  const load = { ...options, connections };
  const stopAll = () => Promise.all(sides.map(({ server }) => server.stop()));
  for (const side of sides) side.server = await side.start();
  await assertSameAnswers(sides, request, row);

  if (measure.keepsServer) {
    for (const { server } of sides) await wrk(server.port, request, { ...load, seconds: options['warm-up'] });
  } else await stopAll();

  for (let round = 0; round < options.rounds; round++) {
    // Every other round runs backwards, so that a machine which speeds up or slows down favours no side.
    for (const side of round % 2 ? sides.toReversed() : sides)
      side.takes.push(await measure.take(side, request, load));
  }
  await stopAll();
}
