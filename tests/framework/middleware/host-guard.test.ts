import { expect, test } from 'vitest';
import { dial } from '../harness.js';
import { site } from './site.js';

const options = { url: 'https://a.example', allowedHosts: ['*.b.example', 'München.example', '2001:db8::1'] };

test.each([
  'localhost',
  'LOCALHOST:8080',
  'app.localhost',
  '127.0.0.1:1',
  '[::1]:3000',
  'A.example.:443',
  'x.y.b.example',
  'xn--mnchen-3ya.example',
  '[2001:DB8:0::1]:80',
])('the host %s passes', async (host) => {
  await (await site(options)).http.get('/').set('Host', host).expect(200);
});

test.each([
  'other.example',
  'localhost.other.example',
  '127.0.0.1.other.example',
  'xa.example',
  'b.example',
  'localhost@other.example',
  'other.example/.localhost',
  '[::2]',
])('the host %s is refused, and the setting is named', async (host) => {
  await (
    await site(options)
  ).http
    .get('/')
    .set('Host', host)
    .expect(403, /ALLOWED_HOSTS/);
});

test.each([
  ['http://localhost:5173', 200],
  ['https://a.example', 200],
  ['https://app.example', 200],
  ['https://other.example', 403],
  ['null', 403],
])('the origin %s gets a %i', async (origin, status) => {
  const { http } = await site({ ...options, corsOrigins: ['https://app.example'] });
  await http
    .post('/')
    .set('Origin', origin)
    .expect(status, status === 200 ? /home/ : /CORS_ORIGINS/);
});

test("a form on the app's own page passes where its referrer policy hides the origin", async () => {
  const { http } = await site();
  await http.post('/').set({ Origin: 'null', 'Sec-Fetch-Site': 'same-origin' }).expect(200);
  await http.post('/').set({ Origin: 'null', 'Sec-Fetch-Site': 'cross-site' }).expect(403);
  await http
    .post('/')
    .set({ Origin: 'null', 'Sec-Fetch-Site': 'same-origin', Host: 'other.example' })
    .expect(403);
});

test('a CORS origin is no allowed Host', async () => {
  const { http } = await site({ corsOrigins: ['https://app.example'] });
  await http.get('/').set('Host', 'app.example').expect(403);
});

test.each([
  'GET http://other.example/ HTTP/1.1\r\nHost: localhost',
  'GET / HTTP/1.1\r\nHost: localhost\r\nHost: other.example',
  'GET / HTTP/1.1\r\nHost: localhost\r\nX-Forwarded-Host: other.example',
])('a second host is checked too: %j', async (head) => {
  const { socket, closed } = await dial((await site({ trustedProxies: ['loopback'] })).url);
  socket.write(`${head}\r\nConnection: close\r\n\r\n`);
  expect(await closed).toMatch(/^HTTP\/1.1 403/);
});

test('a load balancer that asks /health by IP address is answered', async () => {
  const { http } = await site({ url: 'https://a.example/shop' });
  await http.get('/health').set('Host', '10.0.0.7:3000').expect(200, 'ok');
  await http.get('/shop/health?x').set('Host', '10.0.0.7:3000').expect(200, 'ok');
  await (await site({ healthPath: false })).http.get('/health').set('Host', '10.0.0.7').expect(403);
});

test('* allows any host, and a malformed entry stops the boot', async () => {
  await (await site({ allowedHosts: ['*'] })).http.get('/').set('Host', 'other.example').expect(200);
  await expect(site({ allowedHosts: ['.example.com'] })).rejects.toThrow('*.example.com');
});
