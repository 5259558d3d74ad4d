import type { Generated } from 'kysely';
import type { Database } from '../database/database.js';
import { FrameworkTable } from '../database/framework-table.js';
import type { Migrations } from '../database/migrator.js';
import { digestOf, newSecret } from '../secrets.js';
import type { UserId } from './users.js';

/** What may be shown of a token. */
export interface TokenInfo {
  id: number;
  name: string;
  createdAt: string;
}

export interface IssueOptions {
  /** A token works only for its purpose. Default `api`, which `RequireToken` accepts. */
  purpose?: string;
  /** For its owner to tell it from others. */
  name?: string;
  /** Seconds until it expires. Default: never. */
  lifetime?: number;
}

type Table = FrameworkTable<{
  plinthTokens: Omit<TokenInfo, 'id'> & {
    id: Generated<number>;
    digest: string;
    userId: string;
    purpose: string;
    expiresAt: number;
  };
}>;

const API = 'api';
const NEVER = Number.MAX_SAFE_INTEGER;

const migrations: Migrations = {
  'plinth/tokens-1': {
    async up(db) {
      await db
        .createTable('plinthTokens')
        .addColumn('digest', 'text', (column) => column.notNull().unique())
        .addColumn('userId', 'text', (column) => column.notNull())
        .addColumn('purpose', 'text', (column) => column.notNull())
        .addColumn('name', 'text', (column) => column.notNull())
        .addColumn('createdAt', 'text', (column) => column.notNull())
        .addColumn('expiresAt', 'bigint', (column) => column.notNull())
        .execute();
      await db.schema.createIndex('plinthTokensByUser').on('plinthTokens').column('userId').execute();
    },
  },
};

/** Random secrets that stand for a user, such as API tokens and reset links. Only their hashes are stored. */
export class Tokens {
  readonly #table: Table;

  /** @internal */
  constructor(table: Table) {
    this.#table = table;
  }

  /** @internal */
  static async open(db: Database): Promise<Tokens> {
    return new Tokens(await FrameworkTable.open(db, 'plinthTokens', migrations));
  }

  /** `token` is the secret. It cannot be read again. */
  async issue(
    userId: UserId,
    { purpose = API, name = '', lifetime }: IssueOptions = {},
  ): Promise<TokenInfo & { token: string }> {
    await this.#table.sweep();
    const token = newSecret();
    const expiresAt = lifetime === undefined ? NEVER : Date.now() + Math.ceil(lifetime * 1000);
    const info = await this.#table.db
      .insertInto('plinthTokens')
      .values({
        digest: digestOf(token),
        userId: String(userId),
        purpose,
        name,
        createdAt: new Date().toISOString(),
        expiresAt,
      })
      .returning(['id', 'name', 'createdAt'])
      .executeTakeFirstOrThrow();
    return { ...info, token };
  }

  /** The id of the user that a valid token stands for. */
  async ownerOf(token: string, purpose = API): Promise<string | undefined> {
    const query = this.#table.db.selectFrom('plinthTokens').select(['userId', 'expiresAt']);
    return ownerIn(
      await query.where('digest', '=', digestOf(token)).where('purpose', '=', purpose).executeTakeFirst(),
    );
  }

  /** As `ownerOf()`, and uses the token up. Of two calls at once, one gets the user. */
  async consume(token: string, purpose: string): Promise<string | undefined> {
    const query = this.#table.db.deleteFrom('plinthTokens').returning(['userId', 'expiresAt']);
    return ownerIn(
      await query.where('digest', '=', digestOf(token)).where('purpose', '=', purpose).executeTakeFirst(),
    );
  }

  list(userId: UserId, purpose = API): Promise<TokenInfo[]> {
    return this.#table.db
      .selectFrom('plinthTokens')
      .select(['id', 'name', 'createdAt'])
      .where('userId', '=', String(userId))
      .where('purpose', '=', purpose)
      .where('expiresAt', '>', Date.now())
      .orderBy('id', 'desc')
      .execute();
  }

  /** Gives whether the user had such a token. */
  async revoke(userId: UserId, tokenId: number): Promise<boolean> {
    const query = this.#table.db
      .deleteFrom('plinthTokens')
      .where('userId', '=', String(userId))
      .where('id', '=', tokenId);
    return (await query.executeTakeFirstOrThrow()).numDeletedRows > 0n;
  }

  /** Revokes the user's tokens of every purpose. */
  async revokeAll(userId: UserId): Promise<void> {
    await this.#table.db.deleteFrom('plinthTokens').where('userId', '=', String(userId)).execute();
  }
}

function ownerIn(row: { userId: string; expiresAt: number } | undefined): string | undefined {
  return row && row.expiresAt > Date.now() ? row.userId : undefined;
}
