import Fastify from 'fastify';
import { address, announce } from '../common.js';
import { api } from './api.js';

const app = Fastify();
await app.register(api);
announce(await app.listen(address));
