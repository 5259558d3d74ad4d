import express from 'express';
import { address, announce, envelope, findUser } from '../common.js';

// No other side hashes its answer or names itself.
const app = express().disable('etag').disable('x-powered-by');
app.get('/users/:id', (request, response) => response.json(envelope(findUser(Number(request.params.id)))));
app.post('/echo', express.json(), (request, response) => response.json(envelope(request.body)));

const server = app.listen(address.port, address.host, () => announce(server));
