import { sql, type Updateable } from 'kysely';
import { injectable } from '../container/decorators.js';
import { PlinthError } from '../plinth-error.js';
import { StaleError } from '../validation/stale-error.js';
import type { ExpectedVersion } from '../validation/version.js';
import { BaseModel, type Row } from './base-model.js';
import type { Tables } from './database.js';
import { defined, deleteRow, updateRow, type Target } from './row-writes.js';

/**
 * A model whose table counts each row's updates in an integer column, so that one writer cannot undo another.
 *
 * @example await articles.update(id, { title }, version); // a StaleError if the row has another version by now
 */
@injectable()
export abstract class VersionedModel<Table extends keyof Tables> extends BaseModel<Table> {
  /** Name another where `version` means something else. */
  protected readonly versionColumn: string = 'version';

  /** Raises the version, also with no changes. It throws a `StaleError` if the row's is not the expected one. */
  override async update(
    id: number | string,
    changes: Updateable<Tables[Table]>,
    expected?: ExpectedVersion,
  ): Promise<Row<Table> | undefined> {
    if (!this.versionColumn && expected === undefined) return super.update(id, changes);
    const row = await updateRow(this.db, this.#target(id, expected), {
      ...(this.timestamps && { updatedAt: new Date().toISOString() }),
      ...defined(changes),
      [this.versionColumn]: sql`${sql.id(this.versionColumn)} + 1`,
    });
    if (!row) await this.#assertMissing(id, expected);
    return row as Row<Table> | undefined;
  }

  /** It throws a `StaleError` if the row's version is not the expected one, and a 409 if the row is in use. */
  override async delete(id: number | string, expected?: ExpectedVersion): Promise<boolean> {
    const isDeleted = await deleteRow(this.db, this.#target(id, expected));
    if (!isDeleted) await this.#assertMissing(id, expected);
    return isDeleted;
  }

  #target(id: number | string, expected: ExpectedVersion): Target {
    if (expected === undefined) return { table: this.table, id };
    if (!this.versionColumn)
      throw new PlinthError(
        'E_NO_VERSION',
        `${this.constructor.name} was given a version. Set its versionColumn.`,
      );
    // PostgreSQL would refuse to compare a fraction, or a number that is too large for the column's type.
    const versions = [expected].flat().filter(Number.isSafeInteger);
    const isExpected = sql<boolean>`cast(${sql.id(this.versionColumn)} as bigint) in (${sql.join(versions)})`;
    return { table: this.table, id, condition: versions.length > 0 ? isExpected : sql<boolean>`false` };
  }

  async #assertMissing(id: number | string, expected: ExpectedVersion): Promise<void> {
    if (expected !== undefined && (await this.find(id))) throw new StaleError();
  }
}
