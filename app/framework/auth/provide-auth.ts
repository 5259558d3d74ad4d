import { provide, type Provider } from '../container/provider.js';
import type { Token } from '../container/token.js';
import { Database } from '../database/database.js';
import { RateLimitStore } from '../middleware/rate-limit-store.js';
import type { ViewContext } from '../views/rendering.js';
import { Auth } from './auth.js';
import { Passwords, type Argon2Options } from './passwords.js';
import { PasswordGuesses } from './require-password.js';
import { Tokens } from './tokens.js';
import { UserSource, type User } from './users.js';

export interface AuthOptions {
  /** How new passwords are hashed. Default: scrypt. */
  passwords?: Argon2Options;
}

/** The services behind `Auth`. `users` is the model that finds a user by id. */
export function provideAuth(users: Token<UserSource>, { passwords }: AuthOptions = {}): Provider[] {
  return [
    provide(UserSource, { useToken: users }),
    provide(Passwords, { useFactory: () => new Passwords(passwords) }),
    provide(PasswordGuesses, { inject: [RateLimitStore], useFactory: (store) => new PasswordGuesses(store) }),
    provide(Tokens, { inject: [Database], useFactory: (db) => Tokens.open(db) }),
  ];
}

/** A view helper: the user, `null` for a guest, or `undefined` on a page that has not looked, such as a 404. */
export function currentUser(this: ViewContext): User | null | undefined {
  return this.container.resolve(Auth).currentUser;
}
