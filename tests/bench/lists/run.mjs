// Times the generated help desk's lists at two sizes, and weighs its export. docs/performance.md describes the method.
import { once } from 'node:events';
import { createTestDatabase } from '../../../dist/app/framework/testing/index.js';
import { ask, open } from '../support/ask.mjs';
import { describeMachine, readOptions, stop, temporaryFolder } from '../support/command.mjs';
import { splitCores } from '../support/cores.mjs';
import { format, median, printTable } from '../support/figures.mjs';
import { compareSizes } from '../support/growth.mjs';
import { databaseIn, startExample } from '../support/server.mjs';
import { fill, generateDesk } from './desk.mjs';

const MOST_GROWTH = 2;
const HEAP = '--max-old-space-size=80';

const any = () => true;
const isOpen = ({ status }) => status === 'open';
const inMay = ({ due }) => due?.startsWith('2030-05');
const tagged = (id) => (ticket) => ticket.tagIds.includes(id);

/** The page must link to the ticket that comes first among those that `holds` for. */
function list(query, holds = any, who = 'admin') {
  const [, minus, column] = /sort=(-?)(\w+)/.exec(query) ?? ['', '-', 'id'];
  const order = (a, b) => (a[column] === b[column] ? a.id - b.id : a[column] < b[column] ? -1 : 1);
  const firsts = new Map();
  return (side) => {
    if (!firsts.has(side)) {
      const found = side.tickets.filter(
        (each) => holds(each) && each[column] !== null && (who === 'admin' || each.ownerId === 2),
      );
      firsts.set(side, found.toSorted(order).at(minus ? -1 : 0).id);
    }
    return { path: `/tickets?${query}`, headers: side[who], shows: `href="/tickets/${firsts.get(side)}"` };
  };
}

const LISTS = {
  'Newest first': list(''),
  'One status': list('status=open', isOpen),
  'Due in one month': list('due[from]=2030-05-01&due[to]=2030-05-31', inMay),
  'A common tag': list('tagIds=3', tagged(3)),
  'A rare tag': list('tagIds=77', tagged(77)),
  'By subject': list('sort=subject'),
  'By cost, highest first': list('sort=-cost'),
  'One status, by cost': list('status=open&sort=-cost', isOpen),
  'A common tag, by due date': list('tagIds=3&sort=due', tagged(3)),
  "An owner's": list('', any, 'owner'),
  "An owner's, one status, by cost": list('status=open&sort=-cost', isOpen, 'owner'),
};
const OTHERS = {
  'Search, a rare word': list('q=lighthouse', ({ body }) => body.includes('lighthouse')),
  'Search, in every ticket': list('q=ticket'),
  'The API, with its exact total': ({ size, token }) => ({
    path: '/api/tickets',
    headers: token,
    shows: `"total":${size}`,
  }),
  'A picker of tags': ({ admin }) => ({
    path: '/tickets/create',
    headers: admin,
    shows: 'name="_find[tagIds]"',
  }),
  'Its search': ({ admin }) => ({
    path: '/tickets/create?_find[tagIds]=7777',
    headers: admin,
    shows: ' 7777</label>',
  }),
};

const { small, large, rounds } = readOptions({ small: 10_000, large: 100_000, rounds: 21 });
const core = splitCores();
const desk = generateDesk();
const sides = [await prepare(small), await prepare(large)];
console.log(`${describeMachine()}, ${process.env.TEST_DATABASE_URL ? 'PostgreSQL' : 'SQLite'}`);
console.log(`Milliseconds for one request: the median of ${rounds} rounds (lowest to highest)`);
const ratios = await compareSizes(sides, { ...LISTS, ...OTHERS }, { rounds, rows: 'tickets' });

const [few, many] = [await weighExport(sides[0]), await weighExport(sides[1])];
printTable(
  [few, many].map(({ size, file, seconds, peak }) => ({
    Export: `${format(size)} tickets`,
    'File, MB': format(file),
    Seconds: format(seconds, 1),
    'Peak memory, MB': format(peak),
  })),
);
if (many.peak - few.peak > (many.file - few.file) / 2) stop("The export's memory grows with its file.");
const slow = Object.keys(LISTS).filter((name) => median(ratios.get(name)) > MOST_GROWTH);
if (slow.length > 0) stop(`These grow more than ${MOST_GROWTH} times: ${slow.join('; ')}.`);

async function prepare(size) {
  const folder = temporaryFolder();
  const database = process.env.TEST_DATABASE_URL ? await createTestDatabase() : { url: databaseIn(folder) };
  const start = (nodeOptions) =>
    startExample(folder, {
      core,
      cwd: desk,
      nodeOptions,
      env: { DATABASE_URL: database.url, LOG_LEVEL: 'warn' },
      onLine: console.log,
    });
  const server = await start();
  const [admin, owner] = [await register(server, 'admin'), await register(server, 'owner')];
  const { body } = await post(server, '/api/tokens', 'admin');
  const token = { authorization: `Bearer ${JSON.parse(body).data.token}` };
  return { size, server, start, database, admin, owner, token, tickets: await fill(database.url, size) };
}

function post({ port }, path, name) {
  const body = String(new URLSearchParams({ name, email: `${name}@example.com`, password: 'correct horse' }));
  const headers = { 'content-type': 'application/x-www-form-urlencoded', 'sec-fetch-site': 'same-origin' };
  return ask(port, { method: 'POST', path, headers, body });
}

async function register(server, name) {
  const { headers } = await post(server, '/register', name);
  return { cookie: headers['set-cookie'].map((cookie) => cookie.split(';')[0]).join('; ') };
}

/** In a new process with a small heap, so that the peak is what is held, and not what waits to be collected. */
async function weighExport({ size, server: timed, start, admin, database }) {
  await timed.stop();
  const server = await start([HEAP]);
  const began = performance.now();
  const [response] = await once(
    open(server.port, { path: '/tickets.csv?sort=-cost', headers: admin }).end(),
    'response',
  );
  let [bytes, lines] = [0, 0];
  for await (const chunk of response) {
    bytes += chunk.length;
    lines += chunk.toString('latin1').split('\n').length - 1;
  }
  if (lines !== size + 1) stop(`The export of ${size} tickets has ${lines} lines.`);
  const figures = {
    size,
    file: bytes / 1e6,
    seconds: (performance.now() - began) / 1000,
    peak: server.peakMegabytes(),
  };
  await server.stop();
  await database.drop?.();
  return figures;
}
