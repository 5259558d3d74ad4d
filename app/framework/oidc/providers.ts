import * as client from 'openid-client';
import { provideCredentials } from '../auth/credentials.js';
import { provide, type Provider } from '../container/provider.js';
import { PROVIDED_BY } from '../container/token.js';
import { PlinthError } from '../plinth-error.js';
import type { ViewContext } from '../views/rendering.js';

/** A provider with neither `issuer` nor `clientId` is left out, so that an app can start before it has one. */
export interface OidcProviderOptions {
  /** For its button. Default: the issuer's host. */
  name?: string | undefined;
  /** Such as `https://accounts.google.com`. */
  issuer: string | undefined;
  clientId: string | undefined;
  /** A public client has none. */
  clientSecret?: string | undefined;
  /** For a provider that gives no `auth_time`: its logins count as fresh, though it may have asked nothing. Default false. */
  assumeFresh?: boolean;
}

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const SECONDS_TO_ANSWER = 10;
const REDISCOVER_AFTER = 60 * 60 * 1000;

/** Each key is a provider's id, which its routes have in their path. */
export function provideOidc(providers: Readonly<Record<string, OidcProviderOptions>>): Provider[] {
  return [provideCredentials(), provide(OidcProviders, { useFactory: () => new OidcProviders(providers) })];
}

/** A view helper: the providers that are set up. */
export function oidcProviders(this: ViewContext): { id: string; name: string }[] {
  return this.container.resolve(OidcProviders).all.map(({ id, name }) => ({ id, name }));
}

export class OidcProviders {
  static readonly [PROVIDED_BY] = 'provideOidc()';
  readonly all: OidcProvider[];

  constructor(providers: Readonly<Record<string, OidcProviderOptions>>) {
    const wanted = Object.entries(providers).filter(([, { issuer, clientId }]) => issuer || clientId);
    this.all = wanted.map(([id, options]) => new OidcProvider(id, options));
  }
}

/** Nothing is fetched until a visitor needs it, so the app starts while the provider is away. */
export class OidcProvider {
  readonly name: string;
  readonly assumesFresh: boolean;
  readonly #issuer: URL;
  readonly #clientId: string;
  readonly #secret: string | undefined;
  #known: { configuration: client.Configuration; at: number } | undefined;

  constructor(
    readonly id: string,
    { name, issuer, clientId, clientSecret, assumeFresh = false }: OidcProviderOptions,
  ) {
    // The address of the document would switch off the check of the issuer in it.
    const url = URL.parse(issuer?.replace(/\/\.well-known\/openid-configuration\/?$/, '') ?? '');
    if (url?.protocol !== 'https:' && !(url?.protocol === 'http:' && LOOPBACK.includes(url.hostname)))
      throw invalid(id, 'an issuer (OIDC_ISSUER) that starts with https://. http:// works on localhost only');
    if (!clientId) throw invalid(id, 'a clientId (OIDC_CLIENT_ID)');
    this.name = name ?? url.host;
    this.assumesFresh = assumeFresh;
    this.#issuer = url;
    this.#clientId = clientId;
    this.#secret = clientSecret;
  }

  async discover(): Promise<client.Configuration> {
    if (this.#known && Date.now() - this.#known.at < REDISCOVER_AFTER) return this.#known.configuration;
    const insecure = this.#issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [];
    const configuration = await client.discovery(
      this.#issuer,
      this.#clientId,
      {},
      authentication(this.#secret),
      {
        timeout: SECONDS_TO_ANSWER,
        execute: [...insecure, client.enableNonRepudiationChecks],
      },
    );
    this.#known = { configuration, at: Date.now() };
    return configuration;
  }
}

/** A provider that names no method takes Basic. */
function authentication(secret: string | undefined): client.ClientAuth {
  if (!secret) return client.None();
  return (server, ...rest) => {
    const takesPost = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    return (takesPost ? client.ClientSecretPost : client.ClientSecretBasic)(secret)(server, ...rest);
  };
}

function invalid(id: string, wanted: string): PlinthError {
  return new PlinthError('E_INVALID_OPTION', `The OpenID Connect provider ${id} needs ${wanted}.`);
}
