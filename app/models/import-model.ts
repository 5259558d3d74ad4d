import { injectable } from 'plinth-mvc';
import { BaseModel, type Generated, type Row } from 'plinth-mvc/database';

declare module 'plinth-mvc/database' {
  interface Tables {
    imports: {
      id: Generated<number>;
      userId: number;
      filename: string;
      status: Generated<'waiting' | 'running' | 'done' | 'failed'>;
      percent: Generated<number>;
      imported: Generated<number>;
      skipped: Generated<number>;
      /** Why records were skipped: each reason, how often it came up, and the first records that had it. */
      reasons: Generated<{ reason: string; count: number; records: number[] }[]>;
      repaired: Generated<number>;
      /** The first repairs to the file, and whether each may have cost records. */
      repairs: Generated<{ message: string; lost: boolean }[]>;
      failure: string | null;
      createdAt: Generated<string>;
      updatedAt: Generated<string>;
    };
  }
}

export type Import = Row<'imports'>;

@injectable()
export class ImportModel extends BaseModel<'imports'> {
  protected readonly table = 'imports';
  protected override readonly timestamps = true;

  latestOf(userId: number): Promise<Import[]> {
    return this.query().selectAll().where('userId', '=', userId).orderBy('id', 'desc').limit(20).execute();
  }

  allOf(userId: number): Promise<{ id: number }[]> {
    return this.query().select('id').where('userId', '=', userId).execute();
  }

  unfinishedSince(moment: Date): Promise<{ id: number }[]> {
    const unfinished = this.query().select('id').where('status', 'in', ['waiting', 'running']);
    return unfinished.where('updatedAt', '<', moment.toISOString()).execute();
  }

  /** Changes a running import, unless it has moved on since `before`. */
  advance(before: Import, changes: Partial<Import>): Promise<Import | undefined> {
    const { id, imported, skipped } = before;
    return this.db
      .updateTable('imports')
      .set({ ...changes, updatedAt: new Date().toISOString() })
      .where((eb) => eb.and({ id, imported, skipped, status: 'running' }))
      .returningAll()
      .executeTakeFirst();
  }

  /** Marks a waiting import as running. Of two clicks at once, one gets true. */
  async claim(id: number): Promise<boolean> {
    const waiting = this.db.updateTable('imports').where('id', '=', id).where('status', '=', 'waiting');
    const claimed = waiting.set({ status: 'running', updatedAt: new Date().toISOString() });
    return (await claimed.executeTakeFirstOrThrow()).numUpdatedRows > 0n;
  }
}
