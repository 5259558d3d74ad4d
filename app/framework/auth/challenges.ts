import { injectable } from '../container/decorators.js';
import { ServerRequest } from '../http/server-request.js';
import { digestOf } from '../secrets.js';
import { sessionOf } from '../session/session.js';
import { Tokens } from './tokens.js';

const TEN_MINUTES = 10 * 60;

/** Random values that go out and must come back: once, soon, and in the same browser and login. */
@injectable()
export class Challenges {
  constructor(
    private readonly tokens: Tokens,
    private readonly request: ServerRequest,
  ) {}

  /** `note` comes back with it. */
  async issue(purpose: string, note = ''): Promise<string> {
    const options = { purpose: this.#bound(purpose), name: note, lifetime: TEN_MINUTES };
    return (await this.tokens.issue(sessionOf(this.request).userId ?? '', options)).token;
  }

  /** Gives its note, or `undefined` if it does not hold. Of two calls at once, one gets it. */
  async take(purpose: string, challenge: string): Promise<string | undefined> {
    return (await this.tokens.take(challenge, this.#bound(purpose)))?.name;
  }

  /** A secret that belongs to a challenge, and needs no storing: it takes the browser's cookie to work it out. */
  derive(name: string, challenge: string): string {
    return digestOf(`${name} ${challenge} ${sessionOf(this.request).useTokenKey()}`);
  }

  #bound(purpose: string): string {
    return `${purpose} ${this.derive('browser', '')}`;
  }
}
