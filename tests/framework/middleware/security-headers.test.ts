import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { site } from './site.js';

const CSP = 'content-security-policy';
const withNonce = () => folderWith({ 'page.eta': '<%= cspNonce() %> <%= cspNonce() %>' });

test.each(['/', '/missing', '/broken', '/a.txt'])('%s has the protective headers', async (path) => {
  const { http } = await site({ publicDir: folderWith({ 'a.txt': 'a' }) });
  const { headers } = await http.get(path);
  expect(headers).toMatchObject({
    [CSP]:
      "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
    'referrer-policy': 'strict-origin-when-cross-origin',
  });
  expect(headers['strict-transport-security']).toBeUndefined();
});

test('an https url turns HSTS on', async () => {
  const { http } = await site({ url: 'https://a.example' });
  await http.get('/').expect('Strict-Transport-Security', 'max-age=31536000');
});

test('a view that asks gets one nonce, which is new for each request', async () => {
  const { http } = await site({ viewsDir: withNonce() });
  const { text, headers } = await http.get('/page').expect(200);
  const [nonce, again] = text.split(' ');
  expect(nonce).toMatch(/^[\w-]{24}$/);
  expect(again).toBe(nonce);
  expect(headers[CSP]).toContain(`script-src 'self' 'nonce-${nonce}'; style-src 'self' 'nonce-${nonce}'`);
  expect((await http.get('/page')).text).not.toContain(nonce);
  expect((await http.get('/')).headers[CSP]).not.toContain('nonce');
});

test('the nonce joins each directive that would block it', async () => {
  const { http } = await site({
    viewsDir: withNonce(),
    contentSecurityPolicy: {
      'script-src': "'none'",
      'script-src-elem': "'self'",
      'style-src': "'unsafe-inline'",
    },
  });
  const { text, headers } = await http.get('/page');
  const nonce = `'nonce-${text.split(' ')[0]}'`;
  expect(headers[CSP]).toContain(
    `script-src ${nonce}; script-src-elem 'self' ${nonce}; style-src 'unsafe-inline'`,
  );
});

test('options change and drop headers and directives, and an action has the last word', async () => {
  const { http } = await site({
    securityHeaders: { 'x-frame-options': false, 'Permissions-Policy': 'camera=()' },
    contentSecurityPolicy: { 'frame-ancestors': false, 'upgrade-insecure-requests': '' },
  });
  const { headers } = await http.get('/own?Referrer-Policy=no-referrer');
  expect(headers).toMatchObject({ 'permissions-policy': 'camera=()', 'referrer-policy': 'no-referrer' });
  expect(headers['x-frame-options']).toBeUndefined();
  expect(headers[CSP]).toMatch(/form-action 'self'; upgrade-insecure-requests$/);
});
