import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import Provider from 'oidc-provider';
import { onTestFinished, vi } from 'vitest';
import { CookieJar } from '../../../app/framework/testing/cookie-jar.js';

export const CLIENT = { clientId: 'shop', clientSecret: 'a secret with +, / and %' };

const KEY = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
const PAGE = `<!doctype html><title>Acme</title><link rel="icon" href="data:,"><form><label>Account <input name="account"></label>
  <button>Sign in</button></form>`;

/** oidc-provider on loopback. It logs in whichever account is typed, whose address is `<account>@example.com`. */
export async function identityProvider(redirectUri: string) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  /** Claims that replace an account's usual ones. */
  const claims: Record<string, object> = {};
  const hooks = { beforeToken: async () => {} };

  // Each one would warn that it keeps its data in memory.
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  const provider = new Provider(issuer, {
    clients: [
      { client_id: CLIENT.clientId, client_secret: CLIENT.clientSecret, redirect_uris: [redirectUri] },
    ],
    jwks: { keys: [KEY] },
    cookies: { keys: ['for tests'] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    ttl: { AccessToken: 600, Grant: 3600, IdToken: 600, Interaction: 3600, Session: 3600 },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, name: sub, email: `${sub}@example.com`, email_verified: true, ...claims[sub] }),
    }),
  });
  warn.mockRestore();
  const serve = provider.callback();
  const answer = async (request, response) => {
    const { pathname, searchParams } = new URL(request.url!, issuer);
    if (pathname === '/token') await hooks.beforeToken();
    if (!pathname.startsWith('/interaction/')) return serve(request, response);
    const accountId = searchParams.get('account');
    if (accountId === null) return response.setHeader('Content-Type', 'text/html').end(PAGE);
    if (!accountId) return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
    grant.addOIDCScope('openid email profile');
    return provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  };
  server.on('request', (request, response) => void answer(request, response));

  /** Goes through the provider as a browser would, and gives the way back. An empty account declines. */
  const signIn = async (address: string, account: string, cookies = new CookieJar()) => {
    let url = new URL(address);
    while (url.origin === issuer) {
      if (url.pathname.startsWith('/interaction/')) url.searchParams.set('account', account);
      const response = await fetch(url, { redirect: 'manual', headers: cookies.header() });
      cookies.keep(response.headers.getSetCookie());
      if (!response.headers.has('Location')) throw new Error(await response.text());
      url = new URL(response.headers.get('Location')!, url);
    }
    return url;
  };
  return { issuer, claims, hooks, signIn, stop };
}
