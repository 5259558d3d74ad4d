import { sql } from 'kysely';
import { Auth } from '../auth/auth.js';
import { tokenRefusal } from '../auth/token-middleware.js';
import { UserSource, type User } from '../auth/users.js';
import { Container } from '../container/container.js';
import { provide, type Provider } from '../container/provider.js';
import { PROVIDED_BY, type Class } from '../container/token.js';
import { Database, type Tables } from '../database/database.js';
import type { Condition } from '../database/models/clauses.js';
import { ForbiddenError } from '../http/http-error.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { findSession } from '../session/session.js';
import { ENGLISH, phrase, type Wording } from '../wording/wording.js';

/** Each resource's class, under the name of its table. */
export type Resources = { readonly [Table in keyof Tables]?: Class<{ readonly table: Table }> };

/** @internal The member under which a resource has what the rest of this folder works with. */
export const SUBJECT = Symbol('subject');

/** What the resources of one request or job share: who is acting, and each other. */
export class Access {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideResources()';
  readonly #classes: ReadonlyMap<string, Class>;
  readonly #resources = new Map<string, object>();
  #wording: Wording | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly container: Container,
    /** @internal */
    readonly db: Database,
    classes: ReadonlyMap<string, Class>,
  ) {
    this.#classes = classes;
  }

  /** Whom `Auth` knows, or `null` for a guest. */
  get user(): User | null {
    return this.#auth?.currentUser ?? null;
  }

  /** @internal */
  get wording(): Wording {
    const { request } = this.container;
    return this.#wording ?? (request ? wordingOf(request) : ENGLISH);
  }

  /** @internal */
  get tables(): string[] {
    return [...this.#classes.keys()];
  }

  /** @internal For a job that goes on with what a visitor began. */
  async actAs(userId: string | null, wording: Wording): Promise<void> {
    this.#wording = wording;
    if (userId !== null) this.#auth?.identify(await this.container.resolve(UserSource).find(userId));
  }

  /** @internal */
  resourceOf<Found extends object>(table: string): Found | undefined {
    const type = this.#classes.get(table);
    if (type && !this.#resources.has(table))
      this.#resources.set(table, this.container.resolve(type) as object);
    return this.#resources.get(table) as Found | undefined;
  }

  /** @internal The rows of any table that the user may read. One with no resource has no policy, and is open. */
  readable(table: string): Condition {
    return this.resourceOf<{ [SUBJECT]: { readable: Condition } }>(table)?.[SUBJECT].readable ?? sql`true`;
  }

  /** @internal A user gets a 403. A guest is asked to log in, or in the API for a token. */
  refusal(): Error {
    const [auth, { request }] = [this.#auth, this.container];
    if (!auth || !request || this.user) return new ForbiddenError(phrase('auth.forbidden'));
    return findSession(request) ? auth.refusal() : tokenRefusal('missing');
  }

  get #auth(): Auth | undefined {
    return this.container.has(UserSource) ? this.container.resolve(Auth) : undefined;
  }
}

/** Makes the resources known to each other, so that a row's policy holds wherever another refers to it. */
export function provideResources(resources: Resources): Provider {
  const classes = new Map(Object.entries(resources) as [string, Class][]);
  return provide(Access, {
    inject: [Container, Database],
    useFactory: (container, db) => new Access(container, db, classes),
    lifetime: 'request',
  });
}
