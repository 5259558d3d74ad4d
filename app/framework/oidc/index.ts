export { Oidc, type OidcIdentity, type OidcLink } from './oidc.js';
export { oidcProviders, provideOidc, type OidcProviderOptions } from './providers.js';
