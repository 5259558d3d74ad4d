import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ARTICLE, dataOf, json } from './content.mjs';

/** Of every 50 connections, how many behave in each way. Each function is one turn of a client. */
const MIX = new Map([
  [read, 28],
  [submitForm, 3],
  [write, 10],
  [uploadCover, 2],
  [followImport, 1],
  [leave, 3],
  [dawdle, 3],
]);
const BEHAVIOURS = [...MIX].flatMap(([behaviour, share]) => Array(share).fill(behaviour));

export const behaviourOf = (index) => BEHAVIOURS[index % BEHAVIOURS.length];

function read(client, { id }, turn) {
  // A new address in each turn shows a cache that has no bound.
  const pages = [
    [200, '/'],
    [200, '/articles?page=2'],
    [200, `/articles/${id}`],
    [200, `/search?q=word${turn}`],
    [200, '/api/articles'],
    [200, '/app.css'],
    [404, `/missing/${turn}`],
  ];
  const [status, path] = pages[turn % pages.length];
  return client.expect(status, { path });
}

/** A new visitor gets a session, uses it, and ends it with a form. */
async function submitForm(client) {
  const page = await client.expect(200, { path: '/login' });
  const [, token] = /name="_csrf" value="([^"]+)"/.exec(page.body);
  const headers = { Cookie: page.headers['set-cookie'][0].split(';')[0], Accept: 'text/html' };
  await client.expect(200, { path: '/articles', headers });
  const form = { ...headers, 'Content-Type': 'application/x-www-form-urlencoded' };
  await client.expect(302, { method: 'POST', path: '/logout', headers: form, body: `_csrf=${token}` });
}

async function write(client, { bearer }) {
  const created = await client.expect(201, json('POST', '/api/articles', ARTICLE, bearer));
  await client.expect(200, json('PATCH', created.headers.location, { title: 'Changed' }, bearer));
  await remove(client, created, bearer);
}

async function uploadCover(client, { bearer, small, large }, turn) {
  const created = await client.expect(201, turn % 4 === 0 ? large : small);
  await client.expect(200, { path: `/covers/${dataOf(created).cover}` });
  await remove(client, created, bearer);
}

/** Has a job import a file, and follows its live updates to the end. Its records are all refused, so no data piles up. */
async function followImport(client, { login, importFile }) {
  const path = (await client.expect(302, importFile)).headers.location;
  await client.expect(
    302,
    json('POST', `${path}/run`, { record: 'jobs/job', title: 'name', body: 'about' }, login),
  );
  await client.abandon({ path: `${path}/events?after=0`, headers: login }, async (outgoing) => {
    const [events] = await once(outgoing.end(), 'response');
    for await (const chunk of events) if (chunk.includes('"done"')) return client.tally.followed++;
    throw new Error('The updates ended before the job did');
  });
  await client.expect(303, { method: 'DELETE', path, headers: login });
}

/** Leaves in the middle of an upload, in the middle of a download, or before a page comes. */
async function leave(client, { large, cover }, turn) {
  const sent = (outgoing, bytes) =>
    new Promise((resolve, reject) => outgoing.once('error', reject).write(bytes, resolve));
  const ways = [
    [large, (outgoing) => sent(outgoing, large.body.subarray(0, 1.5e6)).then(() => sleep(500))],
    [{ path: cover }, (outgoing) => once(outgoing.end(), 'response')],
    [{ path: '/articles' }, (outgoing) => once(outgoing.end(), 'finish')],
  ];
  await client.abandon(...ways[turn % ways.length]);
  await sleep(200);
}

/** Takes two seconds to send a body, or waits as long before it reads a download. */
async function dawdle(client, { bearer, small, cover }, turn) {
  if (turn % 2 === 0) return client.expect(200, { path: cover, readAfter: 2000 });
  const created = await client.expect(201, { ...small, send: (outgoing) => trickle(outgoing, small.body) });
  await remove(client, created, bearer);
}

async function trickle(outgoing, body) {
  const piece = Math.ceil(body.length / 10);
  for (let at = 0; at < body.length; at += piece) {
    if (at > 0) await sleep(200);
    outgoing.write(body.subarray(at, at + piece));
  }
  outgoing.end();
}

/** The app's data must not grow, or the pages would slow down as the run goes on. */
function remove(client, created, bearer) {
  return client.expect(204, { method: 'DELETE', path: created.headers.location, headers: bearer });
}
