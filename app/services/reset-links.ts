import { injectable } from 'plinth-mvc';
import { Tokens } from 'plinth-mvc/auth';

const PURPOSE = 'password-reset';
const ONE_HOUR = 60 * 60;

/** The tokens in the links that reset a password. */
@injectable()
export class ResetLinks {
  constructor(private readonly tokens: Tokens) {}

  async issue(userId: number): Promise<string> {
    return (await this.tokens.issue(userId, { purpose: PURPOSE, lifetime: ONE_HOUR })).token;
  }

  ownerOf(token: string): Promise<string | undefined> {
    return this.tokens.ownerOf(token, PURPOSE);
  }

  consume(token: string): Promise<string | undefined> {
    return this.tokens.consume(token, PURPOSE);
  }

  revokeAll(userId: number): Promise<void> {
    return this.tokens.revokeAll(userId, PURPOSE);
  }
}
