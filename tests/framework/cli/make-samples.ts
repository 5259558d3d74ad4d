import { PRODUCT } from './new-app.js';

/** For an app with accounts. */
export const HELP_DESK = [
  'Tag name:string:unique --write admins',
  'Ticket subject body:text status:enum:open,pending,closed cost:money? due:date? attachment:file? tags:many --read owner',
  'Comment body:text --parent Ticket --write owner',
].map((line) => `resource ${line}`);

/** The other rights, and rows that refer to what their writers may not read. */
export const GUARDED = [
  'Contract scan:file signed:boolean --read admins',
  'Reminder note:text? ticket:references seen:references:Ticket? tickets:many contract:references? --read users',
  'Reaction kind:enum:up,down helper:references:User? --parent Comment --read owner',
].map((line) => `resource ${line}`);

/** Every type, plurals, SQL keywords, reserved words, and names that Plinth has too. */
export const RESOURCES = [
  'Category name parent:references:Category?',
  `${PRODUCT} category:references`,
  'Person born:date? seen:datetime? score:decimal? age:int? nickname:string? member:boolean?',
  'order_item order:int group:string select:boolean from:datetime product:references buyer:references:Person?',
  'Class class:string default:text',
  'Sheep herd:references:Class',
  'Page title body:text',
  'Version version:string page:references',
  'File photo:image scan:file? size:enum:s,2xl,on-hold:unique price:money:unique --parent Product',
  'List item:url:unique query:email?:index others:many:List people:many --parent File',
  'InternationalShippingManifestLine estimatedCustomsClearanceDateAtOrigin:date estimatedCustomsClearanceDateAtPort:date',
  'Upload notes:text? link:url?:unique',
  'Note seat:int:unique --parent Upload',
].map((line) => `resource ${line}`);

/** A test for a generated app, of what its own tests leave out. */
export const BEHAVIOUR = `import { expect, test } from 'vitest';
import { sampleOrderItem } from './sample-order-item.js';
import { sampleProduct } from './sample-product.js';
import { startApp } from './start-app.js';

test('a missing row and a row in use get a message', async () => {
  const app = await startApp();
  const client = app.visitor();
  const { values } = await sampleProduct(app);
  const missing = await client.post('/api/products').send({ ...values, categoryId: 99 });
  expect(missing.body.messages).toMatchObject([{ field: 'categoryId', message: 'Category: what was chosen does not exist.' }]);
  const { id } = (await client.post('/api/products').send(values)).body.data;
  await client.patch('/api/products/' + id).send({ categoryId: 99 }).expect(422);
  const inUse = await client.delete('/api/categories/1').expect(409);
  expect(inUse.body.messages[0].message).toBe('This cannot be deleted, because it is still used by products.');
  expect((await client.get('/products/' + id + '/edit')).text).toContain('<option value="1" selected>Name 1</option>');
});

test("a child's name leaves its parent's column alone, and its unique value is so under one parent", async () => {
  const client = (await startApp()).visitor();
  for (const id of [1, 2]) {
    expect((await client.post('/api/uploads').send({ notes: 'Text' })).body.data).toMatchObject({ id, notes: 'Text' });
    await client.post('/api/uploads/' + id + '/notes').send({ seat: 1 }).expect(201);
  }
  await client.post('/api/uploads/2/notes').send({ seat: 1 }).expect(422);
  await client.post('/api/uploads').send({ link: 'https://example.com/' + '字'.repeat(1200) }).expect(422);
});

test('a page that deletes a row in use comes back, and names it', async () => {
  const app = await startApp();
  const visitor = app.visitor();
  await visitor.post('/api/products').send((await sampleProduct(app)).values);
  await visitor.post('/api/categories').send({ name: 'Unused' });
  const page = await visitor.follow(visitor.submit('/categories', { ids: [1, 2] }, { button: 'Delete selected' }));
  expect(page.text).toContain('Name 1: This cannot be deleted, because it is still used by products.');
  expect(page.text).toContain('Unused');
});

test('an optional reference is cleared when its row goes', async () => {
  const app = await startApp();
  const client = app.visitor();
  await client.post('/api/order-items').send((await sampleOrderItem(app)).values);
  await client.delete('/api/people/1').expect(204);
  expect((await client.get('/api/order-items/1')).body.data.buyerId).toBeNull();
});

test('values come back as they went in, and blanks as null', async () => {
  const client = (await startApp()).visitor();
  const values = { born: '0001-01-01', score: 0.1 + 0.2, age: Number.MAX_SAFE_INTEGER, nickname: '007', member: false };
  const created = await client.post('/api/people').send({ ...values, seen: '2030-01-01T00:30+02:00' });
  expect(created.body.data).toMatchObject({ ...values, seen: '2029-12-31T22:30:00.000Z' });
  await client.patch('/api/people/1').send({ seen: '9999-12-31T23:59-02:00' }).expect(422);

  await client.submit('/people/1/edit', { born: '', seen: '', score: '', age: '', nickname: '', member: '' });
  const { data } = (await client.get('/api/people/1')).body;
  expect([...Object.keys(values), 'seen'].map((key) => data[key])).toEqual(Array(6).fill(null));
  for (const path of ['/people', '/people/1', '/people/1/edit']) await client.get(path).expect(200);
});
`;

export const EVERY_TYPE = [
  'name:string notes:text stock:int price:decimal active:boolean released:date seen:datetime article:references',
  'sku:string? remark:text? rank:int? weight:decimal? gift:boolean? ends:date? sold:datetime? maker:references:User?',
].join(' ');

/** A test for a product of every type, in an app whose default is German, in Berlin. */
export const IN_GERMAN = `import { expect, test } from 'vitest';
import { sampleProduct } from './sample-product.js';
import { startApp } from './start-app.js';
import { createUser } from './users.js';

test("pages have German words, numbers and dates, and Berlin's time", async () => {
  const app = await startApp();
  const visitor = await app.visitor().loginAs(await createUser(app));
  const values = { ...(await sampleProduct(app)).values, stock: 12345, price: '1234,56789', seen: '2030-07-01T00:30' };
  const form = (await visitor.get('/products/create')).text;
  for (const text of ['<h1>Neues Produkt</h1>', '>Produkte</a>', '>Preis</label>', '>Speichern<']) expect(form).toContain(text);
  expect(form).not.toContain('UTC');

  const { text } = await visitor.follow(visitor.submit('/products/create', values));
  for (const shown of ['12.345', '1.234,56789', 'Ja', '31.01.2030', '01.07.2030, 00:30']) expect(text).toContain('<dd>' + shown + '</dd>');
  expect((await visitor.get('/api/products/1')).body.data.seen).toBe('2030-06-30T22:30:00.000Z');
  expect((await visitor.get('/products/1/edit')).text).toContain('value="2030-07-01T00:30');
  expect((await visitor.get('/products').set('Accept-Language', 'en')).text).toContain('>12,345</td>');
});

test('errors are German', async () => {
  const app = await startApp();
  const client = await app.visitor().useTokenOf(await createUser(app));
  const { values } = await sampleProduct(app);
  const errorFor = async (wrong) => (await client.post('/api/products').send({ ...values, ...wrong })).body.messages[0].message;
  expect(await errorFor({ price: 'viel' })).toContain('Preis');
  expect(await errorFor({ articleId: 999 })).toBe('Artikel: Das Gewählte gibt es nicht.');
});
`;
