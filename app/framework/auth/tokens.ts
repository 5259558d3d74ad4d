import { sql, type RawBuilder } from 'kysely';
import type { Database } from '../database/database.js';
import { digestOf, newSecret } from '../secrets.js';
import { openTokenTable, type TokenRow, type TokenTable } from './token-table.js';
import type { UserId } from './users.js';

/**
 * What a token can be limited to. The app adds its own.
 *
 * @example declare module 'plinth-mvc/auth' { interface Abilities { 'articles:write': true } }
 */
export interface Abilities {}

export type Ability = keyof Abilities;

/** What may be shown of a token. */
export interface TokenInfo {
  id: number;
  name: string;
  createdAt: string;
  /** Missing if it may do all that its user may. */
  abilities?: Ability[];
  /** When a guard last saw it, to the minute. Missing if none has. */
  lastUsedAt?: string;
}

export interface IssueOptions {
  /** A token works only for its purpose. Default `api`, which `RequireToken` accepts. */
  purpose?: string;
  /** For its owner to tell it from others. */
  name?: string;
  /** Seconds until it expires. Default: never. */
  lifetime?: number;
  /** It then works only where one of these is asked for. Default: everywhere. */
  abilities?: readonly Ability[] | undefined;
}

/** What a valid token stands for. */
export interface Grant extends TokenInfo {
  userId: string;
}

const API = 'api';
const NEVER = Number.MAX_SAFE_INTEGER;
const SHOWN = ['id', 'name', 'createdAt', 'abilities', 'lastUsedAt'] as const;
/** A write is synced to disk, which is too slow for every request. */
const NOTE_USE_EVERY = 60 * 1000;

/** Random secrets that stand for a user, such as API tokens and reset links. Only their hashes are stored. */
export class Tokens {
  readonly #table: TokenTable;

  /** @internal */
  constructor(table: TokenTable) {
    this.#table = table;
  }

  /** @internal */
  static async open(db: Database): Promise<Tokens> {
    return new Tokens(await openTokenTable(db));
  }

  /** `token` is the secret. It cannot be read again. */
  async issue(
    userId: UserId,
    { purpose = API, name = '', lifetime, abilities }: IssueOptions = {},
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
        abilities: abilities ? JSON.stringify(abilities) : null,
        createdAt: new Date().toISOString(),
        expiresAt,
      })
      .returning(['id', 'name', 'createdAt'])
      .executeTakeFirstOrThrow();
    return { ...info, ...(abilities && { abilities: [...abilities] }), token };
  }

  /** The id of the user that a valid token stands for. One with abilities must have the one that is asked for. */
  async ownerOf(token: string, purpose = API, ability?: Ability): Promise<string | undefined> {
    const grant = await this.grantOf(token, purpose);
    return grant && permits(grant, ability) ? grant.userId : undefined;
  }

  /** Gives the user's id, and uses the token up. Of two calls at once, one gets it. */
  async consume(token: string, purpose: string): Promise<string | undefined> {
    return (await this.take(token, purpose))?.userId;
  }

  /** @internal */
  take(token: string, purpose: string): Promise<{ userId: string; name: string } | undefined> {
    const valid = this.#table.db.deleteFrom('plinthTokens').where(isValid(token, purpose));
    return valid.returning(['userId', 'name']).executeTakeFirst();
  }

  /** @internal */
  async grantOf(token: string, purpose = API): Promise<Grant | undefined> {
    const row = await this.#table.db
      .selectFrom('plinthTokens')
      .select(['userId', ...SHOWN])
      .where(isValid(token, purpose))
      .executeTakeFirst();
    return row && { userId: row.userId, ...infoOf(row) };
  }

  /** @internal */
  async noteUse({ id, lastUsedAt }: Grant): Promise<void> {
    if (lastUsedAt && Date.now() - Date.parse(lastUsedAt) < NOTE_USE_EVERY) return;
    const query = this.#table.db.updateTable('plinthTokens').where('id', '=', id);
    await query.set({ lastUsedAt: new Date().toISOString() }).execute();
  }

  async list(userId: UserId, purpose = API): Promise<TokenInfo[]> {
    const rows = await this.#table.db
      .selectFrom('plinthTokens')
      .select(SHOWN)
      .where('userId', '=', String(userId))
      .where('purpose', '=', purpose)
      .where('expiresAt', '>', Date.now())
      .orderBy('id', 'desc')
      .execute();
    return rows.map(infoOf);
  }

  /** Gives whether the user had such a token. */
  async revoke(userId: UserId, tokenId: number): Promise<boolean> {
    const query = this.#table.db
      .deleteFrom('plinthTokens')
      .where('userId', '=', String(userId))
      .where('id', '=', tokenId);
    return (await query.executeTakeFirstOrThrow()).numDeletedRows > 0n;
  }

  /** Revokes the user's tokens of one purpose, or of all. */
  async revokeAll(userId: UserId, purpose?: string): Promise<void> {
    const all = this.#table.db.deleteFrom('plinthTokens').where('userId', '=', String(userId));
    await (typeof purpose === 'string' ? all.where('purpose', '=', purpose) : all).execute();
  }
}

/** A place that asks for no ability takes no limited token, so that forgetting to ask opens nothing. */
export function permits({ abilities }: TokenInfo, ability?: Ability): boolean {
  return !abilities || abilities.some((each) => each === ability);
}

function isValid(token: string, purpose: string): RawBuilder<boolean> {
  return sql`digest = ${digestOf(token)} and purpose = ${purpose} and "expiresAt" > ${Date.now()}`;
}

function infoOf({
  id,
  name,
  createdAt,
  abilities,
  lastUsedAt,
}: Pick<TokenRow, (typeof SHOWN)[number]>): TokenInfo {
  return {
    id,
    name,
    createdAt,
    ...(abilities !== null && { abilities: JSON.parse(abilities) as Ability[] }),
    ...(lastUsedAt !== null && { lastUsedAt }),
  };
}
