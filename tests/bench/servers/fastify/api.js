import { envelope, findUser } from '../common.js';

const [string, integer, number, boolean] = ['string', 'integer', 'number', 'boolean'].map((type) => ({
  type,
}));
const object = (properties) => ({ type: 'object', properties });
const array = (items) => ({ type: 'array', items });
const messages = array(object({ type: string, message: string }));
const answers = (data) => ({ schema: { response: { 200: object({ status: string, data, messages }) } } });

const user = object({ id: integer, name: string, email: string, active: boolean });
const order = object({
  customer: string,
  note: string,
  gift: boolean,
  items: array(object({ sku: string, quantity: integer, price: number })),
});

export async function api(app) {
  app.get('/users/:id', answers(user), (request, reply) => {
    reply.send(envelope(findUser(Number(request.params.id))));
  });
  app.post('/echo', answers(order), (request, reply) => {
    reply.send(envelope(request.body));
  });
}
