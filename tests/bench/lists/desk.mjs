// The tutorial's help desk, as the generators write it, and made-up rows for it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '../../../dist/app/framework/database/index.js';
import { ROOT, temporaryFolder } from '../support/command.mjs';
import { random, word } from '../support/words.mjs';

const RESOURCES = [
  'Tag name:string:unique --write admins',
  'Ticket subject body:text status:enum:open,pending,closed cost:money? due:date? attachment:file? tags:many --read owner',
  'Comment body:text --parent Ticket --write owner',
];
const BATCH = 500;

export function generateDesk() {
  const folder = join(temporaryFolder(), 'desk');
  const plinth = (cwd, ...args) =>
    execFileSync(process.execPath, [join(ROOT, 'dist/app/framework/cli/main.js'), ...args], { cwd });
  plinth(ROOT, 'new', folder, '--accounts', '--from', '1.0.0');
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')))
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  symlinkSync(ROOT, join(folder, 'node_modules/plinth-mvc'));
  for (const line of RESOURCES) plinth(folder, 'make:resource', ...line.split(' '));
  plinth(folder, 'build');
  return folder;
}

/** Adds as many tickets as tags, and gives the tickets. User 1 becomes an admin, and user 2 owns every tenth ticket. */
export async function fill(url, size) {
  const db = await openDatabase({ url });
  const insert = async (table, rows) => {
    for (let at = 0; at < rows.length; at += BATCH)
      await db
        .insertInto(table)
        .values(rows.slice(at, at + BATCH))
        .execute();
  };
  const numbers = Array.from({ length: size }, (_, at) => at + 1);
  const tickets = numbers.map(ticket);
  await db.updateTable('users').set({ isAdmin: true }).where('id', '=', 1).execute();
  await insert(
    'tags',
    numbers.map((id) => ({ name: `${word()} ${id}`, ...timesOf(id) })),
  );
  await insert(
    'tickets',
    tickets.map(({ id: _id, tagIds: _tagIds, ...columns }) => columns),
  );
  await insert(
    'ticketTags',
    tickets.flatMap(({ id, tagIds }) => tagIds.map((tagId) => ({ ticketId: id, tagId }))),
  );
  // A server does this by itself, a minute later.
  if (db.kind !== 'sqlite') await db.raw`vacuum analyze tags, tickets, "ticketTags"`;
  await db.dispose();
  return tickets;
}

function ticket(id) {
  const words = Array.from({ length: 60 }, word);
  if (id % 1000 === 0) words[30] = 'lighthouse';
  const share = random();
  return {
    id,
    subject: `${words.slice(0, 4).join('')} ticket`,
    body: words.join(' '),
    status: share < 0.2 ? 'open' : share < 0.3 ? 'pending' : 'closed',
    cost: random() < 0.3 ? null : Math.floor(random() * 1e6),
    due: random() < 0.3 ? null : new Date(Date.UTC(2030, 0, 1 + random() * 730)).toISOString().slice(0, 10),
    ownerId: id % 10 === 0 ? 2 : 1,
    // A fifth of the tickets have each of the first five tags, and one has each of the others.
    tagIds: [...new Set([1 + Math.floor(random() * 5), id])],
    ...timesOf(id),
  };
}

function timesOf(id) {
  const createdAt = new Date(Date.UTC(2029, 0, 1, 0, id)).toISOString();
  return { createdAt, updatedAt: createdAt };
}
