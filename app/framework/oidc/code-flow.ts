import * as client from 'openid-client';
import { Auth } from '../auth/auth.js';
import { Challenges } from '../auth/challenges.js';
import { DetourError } from '../auth/refusal.js';
import { visitedOrigin } from '../auth/visited-origin.js';
import { injectable } from '../container/decorators.js';
import { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { StackSettings } from '../middleware/stack-settings.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { phrase, type Phrase } from '../wording/wording.js';
import type { OidcProvider } from './providers.js';

export interface Claims {
  issuer: string;
  subject: string;
  email: string | undefined;
  isEmailVerified: boolean;
  name: string | undefined;
  /** When the provider last had the person prove who they are, in milliseconds since 1970. 0 if it does not say. */
  provedAt: number;
}

/** The authorization code flow. The state is a challenge, from which the nonce and PKCE's verifier follow. */
@injectable()
export class CodeFlow {
  constructor(
    private readonly challenges: Challenges,
    private readonly auth: Auth,
    private readonly request: ServerRequest,
    private readonly settings: StackSettings,
    private readonly urls: UrlGenerator,
    private readonly logger: Logger,
  ) {}

  async start(provider: OidcProvider, maxAge: number, note = ''): Promise<URL> {
    const configuration = await provider.discover().catch((error: unknown) => this.#fail(provider, error));
    const state = await this.challenges.issue(`oidc-${provider.id}`, note);
    return client.buildAuthorizationUrl(configuration, {
      redirect_uri: this.#callbackOf(provider).href,
      scope: 'openid email profile',
      max_age: String(maxAge),
      state,
      nonce: this.challenges.derive('nonce', state),
      code_challenge: await client.calculatePKCECodeChallenge(this.challenges.derive('verifier', state)),
      code_challenge_method: 'S256',
    });
  }

  async finish(provider: OidcProvider): Promise<{ claims: Claims; note: string }> {
    const callback = this.#callbackOf(provider);
    callback.search = this.request.getUri().getQuery();
    const state = callback.searchParams.get('state') ?? '';
    const note = await this.challenges.take(`oidc-${provider.id}`, state);
    if (note === undefined) throw this.#detour(400, phrase('auth.expired'), 'expired');
    if (callback.searchParams.get('error') === 'access_denied')
      throw this.#detour(403, phrase('auth.providerDeclined', { name: provider.name }), 'access_denied');
    const claims = await this.#redeem(provider, callback, state).catch((error: unknown) =>
      this.#fail(provider, error),
    );
    return { claims, note };
  }

  async #redeem(provider: OidcProvider, callback: URL, state: string): Promise<Claims> {
    const configuration = await provider.discover();
    const tokens = await client.authorizationCodeGrant(configuration, callback, {
      expectedState: state,
      expectedNonce: this.challenges.derive('nonce', state),
      pkceCodeVerifier: this.challenges.derive('verifier', state),
    });
    const token = tokens.claims()!;
    const asksAgain = !token.email && configuration.serverMetadata().userinfo_endpoint;
    const about = asksAgain
      ? await client.fetchUserInfo(configuration, tokens.access_token, token.sub)
      : token;
    return {
      issuer: token.iss,
      subject: token.sub,
      email: textIn(about.email),
      // Some providers write it as text.
      isEmailVerified: about.email_verified === true || about.email_verified === 'true',
      name: textIn(about.name ?? token.name),
      // A visitor can take max_age out of the URL, so a token that names no time proves no fresh login.
      provedAt: (token.auth_time ?? (provider.assumesFresh ? token.iat : 0)) * 1000,
    };
  }

  #callbackOf({ id }: OidcProvider): URL {
    const path = this.urls.linkTo('oidc.callback', { provider: id });
    return new URL(path, visitedOrigin(this.settings.site, this.request));
  }

  #fail({ id, name }: OidcProvider, error: unknown): never {
    const fields = { requestId: this.request.id, provider: id, reason: reasonOf(error) };
    this.logger.error(fields, 'A login by OpenID Connect has failed');
    throw this.#detour(502, phrase('auth.providerFailed', { name }), 'provider_failed');
  }

  #detour(status: number, message: Phrase, code: string): DetourError {
    return new DetourError(status, message, { code, route: this.auth.currentUser ? 'account' : 'login' });
  }
}

function textIn(claim: unknown): string | undefined {
  return (typeof claim === 'string' && claim.replaceAll(/\p{Cc}/gu, '').trim()) || undefined;
}

/** The library's errors carry whole responses, which may have tokens in them. */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return '';
  const { error: code, error_description: description } = error as Partial<client.ResponseBodyError>;
  return [error.message, code, description, reasonOf(error.cause)].filter(Boolean).join(': ');
}
