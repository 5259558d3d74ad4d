import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { address, announce, envelope, findUser } from '../common.js';

const app = new Hono();
app.get('/users/:id', (c) => c.json(envelope(findUser(Number(c.req.param('id'))))));
app.post('/echo', async (c) => c.json(envelope(await c.req.json())));

const server = serve({ fetch: app.fetch, hostname: address.host, port: address.port }, () =>
  announce(server),
);
