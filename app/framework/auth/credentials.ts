import type { Generated, Kysely, Selectable } from 'kysely';
import { provide, type Provider } from '../container/provider.js';
import { PROVIDED_BY } from '../container/token.js';
import { Database } from '../database/database.js';
import { Migrator, type Migrations } from '../database/migrator.js';
import { digestOf } from '../secrets.js';
import { SessionStore } from '../session/session-store.js';
import type { Session } from '../session/session.js';
import { LoginRequiredError } from './login-required-error.js';
import { refusal } from './refusal.js';
import { idOf, passwordHashOf, type User } from './users.js';

export type Kind = 'totp' | 'recovery' | 'passkey' | 'oidc';

/** These log a user in, as a password does. */
export const WAYS_IN: Kind[] = ['passkey', 'oidc'];

interface Columns {
  id: Generated<number>;
  userId: string;
  kind: Kind;
  /** Unique within its kind. */
  key: string;
  name: Generated<string>;
  data: Generated<string>;
  /** It only goes up, so that nothing is accepted twice. */
  counter: Generated<number>;
  createdAt: string;
  lastUsedAt: string | null;
}

export type Credential = Selectable<Columns>;
type NewCredential = Pick<Credential, 'userId' | 'kind' | 'key'> & Partial<Credential>;

const TABLE = 'plinthCredentials';

const migrations: Migrations = {
  'plinth/credentials-1': {
    async up(db) {
      await db
        .createTable(TABLE)
        .addColumn('userId', 'text', (column) => column.notNull())
        .addColumn('kind', 'text', (column) => column.notNull())
        .addColumn('key', 'text', (column) => column.notNull())
        .addColumn('name', 'text', (column) => column.notNull().defaultTo(''))
        .addColumn('data', 'text', (column) => column.notNull().defaultTo(''))
        .addColumn('counter', 'bigint', (column) => column.notNull().defaultTo(0))
        .addColumn('createdAt', 'text', (column) => column.notNull())
        .addColumn('lastUsedAt', 'text')
        .addUniqueConstraint('plinthCredentialsByKey', ['kind', 'key'])
        .execute();
      await db.schema.createIndex('plinthCredentialsByUser').on(TABLE).column('userId').execute();
    },
  },
};

export function provideCredentials(): Provider {
  return provide(Credentials, {
    inject: [Database, SessionStore],
    async useFactory(db, sessions) {
      await new Migrator(db, migrations).migrate();
      return new Credentials(db, sessions);
    },
  });
}

/** What users prove themselves with, besides a password. */
export class Credentials {
  static readonly [PROVIDED_BY] = 'providePasskeys()';
  readonly #db: Kysely<{ [TABLE]: Columns }>;

  constructor(
    readonly database: Database,
    private readonly sessions: SessionStore,
  ) {
    this.#db = database as never;
  }

  find(kind: Kind, key: string): Promise<Credential | undefined> {
    const query = this.#db.selectFrom(TABLE).selectAll();
    return query.where((eb) => eb.and({ kind, key })).executeTakeFirst();
  }

  list(userId: string, kind: Kind): Promise<Credential[]> {
    const query = this.#db.selectFrom(TABLE).selectAll().orderBy('id');
    return query.where((eb) => eb.and({ userId, kind })).execute();
  }

  /** Gives false if the key is taken. */
  async add(credential: NewCredential): Promise<boolean> {
    const added = await this.#db
      .insertInto(TABLE)
      .values({ ...credential, createdAt: new Date().toISOString() })
      .onConflict((conflict) => conflict.doNothing())
      .returning('id')
      .execute();
    return added.length > 0;
  }

  /** As `add()`, unless the user's login that asks for it has ended meanwhile, as by a reset that is to lock it out. */
  addWayIn(credential: NewCredential, session: Session): Promise<boolean> {
    return this.database.transaction(async () => {
      const isOwn = session.userId === credential.userId && !session.hasChangedHands;
      if (isOwn && !(await this.sessions.update(digestOf(session.id), (same) => same)))
        throw new LoginRequiredError();
      return this.add(credential);
    });
  }

  /** Notes a use, unless it has gone, or has been used with this counter or a higher one. 0 means no counter. */
  async use({ id }: Credential, counter = 0): Promise<boolean> {
    const query = this.#db.updateTable(TABLE).set({ counter, lastUsedAt: new Date().toISOString() });
    const unused = query.where('id', '=', id).where('counter', '<', counter || 1);
    return (await unused.executeTakeFirstOrThrow()).numUpdatedRows > 0n;
  }

  async update(which: Partial<Credential>, changes: Partial<Credential>): Promise<boolean> {
    const query = this.#db.updateTable(TABLE).where((eb) => eb.and(which));
    return (await query.set(changes).executeTakeFirstOrThrow()).numUpdatedRows > 0n;
  }

  /** Of two calls at once, one gets true. */
  async remove(which: Partial<Credential>): Promise<boolean> {
    const query = this.#db.deleteFrom(TABLE).where((eb) => eb.and(which));
    return (await query.executeTakeFirstOrThrow()).numDeletedRows > 0n;
  }

  async removeAll(userId: string, kinds?: Kind[]): Promise<void> {
    const all = this.#db.deleteFrom(TABLE).where('userId', '=', userId);
    await (kinds ? all.where('kind', 'in', kinds) : all).execute();
  }

  /** As `remove()`, but it refuses to take the last way in from a user who has no password. */
  removeWayIn(user: User, kind: Kind, id: number): Promise<boolean> {
    const userId = idOf(user);
    return this.database.transaction(async () => {
      // A write that changes nothing locks the rows, or two removals at once would each count on the other's.
      const own = this.#db.updateTable(TABLE).set({ userId }).where('userId', '=', userId);
      const ways = await own.where('kind', 'in', WAYS_IN).returning('id').execute();
      const isRemoved = await this.remove({ userId, kind, id });
      if (isRemoved && ways.length === 1 && !passwordHashOf(user))
        throw refusal('auth.lastWayIn', 'last_way_in');
      return isRemoved;
    });
  }
}
