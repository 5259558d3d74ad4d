import { Credentials, provideCredentials } from '../auth/credentials.js';
import { SecondFactor } from '../auth/second-factor.js';
import { provide, type Provider } from '../container/provider.js';
import { Logger } from '../logging/logger.js';
import { RateLimitStore } from '../middleware/rate-limit-store.js';
import { SessionStore } from '../session/session-store.js';
import { Keyring } from './keyring.js';
import { TwoFactor } from './two-factor.js';

export interface TwoFactorOptions {
  /** 32 random bytes in Base64. Of several, with commas between them, the first encrypts and all decrypt. */
  key: string | undefined;
}

/** With these, a session of a user who has two-factor on counts only once it has had a code. */
export function provideTwoFactor({ key }: TwoFactorOptions): Provider[] {
  return [
    provideCredentials(),
    provide(TwoFactor, {
      inject: [Credentials, SessionStore, Logger, RateLimitStore],
      useFactory: (credentials, sessions, logger, store) =>
        new TwoFactor(credentials, new Keyring(key), sessions, logger, store),
    }),
    provide(SecondFactor, { useToken: TwoFactor }),
  ];
}
