import { injectable } from '../container/decorators.js';
import { Tokens } from './tokens.js';
import { idOf, type User } from './users.js';

const PURPOSE = 'email';
const ONE_DAY = 24 * 60 * 60;

/** Tokens for mailed links, by which a user shows that an address is theirs. Each works once, for a day, for that user. */
@injectable()
export class EmailLinks {
  /** @internal */
  constructor(private readonly tokens: Tokens) {}

  /** Mail the token to that address, and to no other. */
  async issue(user: User, email: string): Promise<string> {
    return (await this.tokens.issue(idOf(user), { purpose: PURPOSE, name: email, lifetime: ONE_DAY })).token;
  }

  /** The address that a link of this user's stands for. It changes nothing. */
  async addressOf(user: User, token: string): Promise<string | undefined> {
    const grant = await this.tokens.grantOf(token, PURPOSE);
    return grant?.userId === idOf(user) ? grant.name : undefined;
  }

  /** Gives the address, and uses the link up. Of two calls at once, one gets it. */
  async consume(user: User, token: string): Promise<string | undefined> {
    return (await this.addressOf(user, token)) && (await this.tokens.take(token, PURPOSE))?.name;
  }

  /** The addresses of the user's links that still work, the newest first. */
  async waiting(user: User): Promise<string[]> {
    return (await this.tokens.list(idOf(user), PURPOSE)).map(({ name }) => name);
  }

  /** Ends the user's links that are still waiting. */
  revokeAll(user: User): Promise<void> {
    return this.tokens.revokeAll(idOf(user), PURPOSE);
  }
}
