import { existsSync } from 'node:fs';
import { addVariables, needProvider, needViewHelper } from '../foundations.js';
import { addAccountPages } from './account-pages.js';
import type { Feature } from './feature.js';

const VARIABLES = ['OIDC_NAME', 'OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'];
const CALLBACK = 'Its redirect URI is APP_URL with /login/oidc/sso/callback after it.';

export const oidc: Feature = {
  name: 'oidc',
  summary: 'Logging in with any OpenID Connect provider',
  dependencies: ['openid-client'],
  isAdded: () => existsSync('app/controllers/oidc-controller.ts'),
  data: (_, app) => ({ verifiesEmail: app.has(/\bemailVerifiedAt: string/) }),
  wire(changes, app) {
    addAccountPages(changes, app, {
      controllers: ['oidc'],
      link: { route: 'oidc.index', messages: 'oidc' },
      loginView: 'oidc/login',
    });
    addVariables(changes, VARIABLES, `# An OpenID Connect provider. ${CALLBACK}`);
    needProvider(changes, '...provideOidc(oidcOptions(env)),', {
      'plinth-mvc/oidc': ['provideOidc'],
      './oidc.js': ['oidcOptions'],
    });
    needViewHelper(changes, 'oidcProviders', 'plinth-mvc/oidc');
    changes.note(`Register the app with a provider, and set ${VARIABLES.join(', ')} in .env.\n${CALLBACK}`);
  },
};
