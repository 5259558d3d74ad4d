import view from '@fastify/view';
import { Eta } from 'eta';
import Fastify from 'fastify';
import { address, announce, makeArticles, VIEWS } from '../common.js';

const articles = makeArticles(50);

const app = Fastify();
await app.register(view, { engine: { eta: new Eta() }, root: VIEWS, production: true });
app.get('/articles', (request, reply) => reply.viewAsync('articles', { title: 'Articles', articles }));
announce(await app.listen(address));
