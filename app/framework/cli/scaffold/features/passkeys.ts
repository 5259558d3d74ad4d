import { existsSync } from 'node:fs';
import { needProvider } from '../foundations.js';
import { addAccountPages, siteNameIn } from './account-pages.js';
import type { Feature } from './feature.js';

export const passkeys: Feature = {
  name: 'passkeys',
  summary: "Logging in with a device's fingerprint, face or PIN",
  dependencies: ['@simplewebauthn/server'],
  isAdded: () => existsSync('app/controllers/passkey-controller.ts'),
  data: (changes) => ({ site: siteNameIn(changes) }),
  wire(changes, app) {
    addAccountPages(changes, app, {
      controllers: ['passkey', 'passkey-login'],
      link: { route: 'passkeys.index', messages: 'passkeys' },
      loginView: 'passkeys/login',
    });
    needProvider(changes, 'providePasskeys(),', { 'plinth-mvc/passkeys': ['providePasskeys'] });
    changes.note(
      'Passkeys do not work at 127.0.0.1. Set APP_URL=http://localhost:3000 in .env, and open that.',
    );
  },
};
