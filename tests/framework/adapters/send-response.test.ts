import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { HttpResponse } from 'plinth-mvc';
import { sendResponse } from 'plinth-mvc/adapters';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { host } from './host.js';

test('every cookie goes out with its attributes, after those already set', async () => {
  const options = { expires: new Date(0), domain: 'a.example', partitioned: true, priority: 'high' } as const;
  const { http } = await host(
    express().get('/', (_, res) => {
      res.cookie('a', '1').set({ 'X-Early': 'yes', 'Content-Length': '99' });
      return sendResponse(
        HttpResponse.text('hi', { status: 201 }).withCookie('b', '2', options).withCookie('c', '3'),
        res,
      );
    }),
  );
  const { headers } = await http.get('/').expect(201, 'hi').expect('X-Early', 'yes');
  expect(headers['set-cookie']).toEqual([
    'a=1; Path=/',
    'b=2; Domain=a.example; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; Secure; Partitioned; Priority=High; SameSite=Lax',
    'c=3; Path=/; HttpOnly; SameSite=Lax',
  ]);
});

test("a file has its type and ranges, and a missing one goes to Express's error handler", async () => {
  const folder = folderWith({ 'a.txt': '0123456789' });
  const { http } = await host(
    express()
      .get('/stream', (_, res) =>
        sendResponse(HttpResponse.stream(createReadStream(join(folder, 'no'))), res),
      )
      .get('/:name', (req, res) => sendResponse(HttpResponse.file(join(folder, req.params.name)), res)),
  );
  await http
    .get('/a.txt')
    .set('Range', 'bytes=-2')
    .expect(206, '89')
    .expect('Content-Type', /text\/plain/);
  await http.get('/b.txt').expect(404);
  await http.get('/stream').expect(500);
});

test('a response that has begun is refused', async () => {
  const { http } = await host((_, res) => {
    res.write('');
    sendResponse(HttpResponse.empty(), res).catch((error) => res.end(error.code));
  });
  await http.get('/').expect('E_HEADERS_SENT');
});
