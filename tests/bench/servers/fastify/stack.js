import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import Fastify from 'fastify';
import { address, announce, ORIGIN } from '../common.js';
import { api } from './api.js';
import { HELMET } from './helmet-options.js';

const app = Fastify();
await app.register(helmet, HELMET);
await app.register(cors, {
  origin: [ORIGIN],
  exposedHeaders: 'ETag, Idempotent-Replayed, Location, Retry-After, X-Request-Id',
});
await app.register(api);
announce(await app.listen(address));
