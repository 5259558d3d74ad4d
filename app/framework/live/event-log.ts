import { sql } from 'kysely';
import type { Database } from '../database/database.js';
import { FrameworkTable } from '../database/framework-table.js';
import type { Migrations } from '../database/migrator.js';
import type { Logger } from '../logging/logger.js';

export interface StoredEvent {
  position: number;
  event: string;
  json: string;
}

/** Where a reader stands: it has had the channel's events up to `after`. */
export interface Cursor {
  channel: string;
  after: number;
}

/** A channel's last position, and the next events after a cursor, as far as they follow it without a gap. */
export interface Batch {
  last: number;
  events: StoredEvent[];
}

type Table = FrameworkTable<{
  plinthLiveChannels: { channel: string; position: number };
  plinthLiveEvents: StoredEvent & { channel: string; expiresAt: number };
}>;
type Row = { cursor: number; last: number } & (StoredEvent | Record<keyof StoredEvent, null>);

const BATCH_SIZE = 25;

const migrations: Migrations = {
  'plinth/live-1': {
    async up({ schema }) {
      // A channel's row outlives its events. So no position is used twice, and a reader can tell what it missed.
      await schema
        .createTable('plinthLiveChannels')
        .addColumn('channel', 'text', (column) => column.primaryKey())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .execute();
      await schema
        .createTable('plinthLiveEvents')
        .addColumn('channel', 'text', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .addColumn('event', 'text', (column) => column.notNull())
        .addColumn('json', 'text', (column) => column.notNull())
        .addColumn('expiresAt', 'bigint', (column) => column.notNull())
        .addPrimaryKeyConstraint('plinthLiveEventsKey', ['channel', 'position'])
        .execute();
      await schema
        .createIndex('plinthLiveEventsByExpiry')
        .on('plinthLiveEvents')
        .column('expiresAt')
        .execute();
    },
  },
};

/** The events of each channel, numbered from 1 in the order in which they were committed. */
export class EventLog {
  #swept = Promise.resolve();

  private constructor(
    private readonly table: Table,
    private readonly logger: Logger,
    private readonly lifetime: number,
  ) {}

  static async open(db: Database, logger: Logger, lifetime: number): Promise<EventLog> {
    return new EventLog(await FrameworkTable.open(db, 'plinthLiveEvents', migrations), logger, lifetime);
  }

  async append(channel: string, event: string, json: string): Promise<void> {
    const { db, database } = this.table;
    // The row stays locked until the commit. Numbers from a sequence would commit out of order, and be skipped.
    const count = db
      .insertInto('plinthLiveChannels')
      .values({ channel, position: 1 })
      .onConflict((conflict) =>
        conflict
          .column('channel')
          .doUpdateSet((eb) => ({ position: eb('plinthLiveChannels.position', '+', 1) })),
      )
      .returning('position');
    // Under a stricter default, the second of two publishers would fail where it should wait.
    const transaction = database.transaction().setIsolationLevel('read committed');
    await transaction.execute(async () => {
      const { position } = await count.executeTakeFirstOrThrow();
      const expiresAt = Date.now() + this.lifetime;
      await db.insertInto('plinthLiveEvents').values({ channel, position, event, json, expiresAt }).execute();
    });
    // Inside the caller's transaction, a sweep's locks would hold up the publishers of other channels.
    database.afterCommit(() => this.#sweep());
  }

  async last(channel: string): Promise<number> {
    const query = this.table.db.selectFrom('plinthLiveChannels').select('position');
    return (await query.where('channel', '=', channel).executeTakeFirst())?.position ?? 0;
  }

  all(channel: string): Promise<StoredEvent[]> {
    const query = this.table.db.selectFrom('plinthLiveEvents').select(['position', 'event', 'json']);
    return query.where('channel', '=', channel).orderBy('position').execute();
  }

  /** A batch for each cursor. It is one statement, so a channel's position and its events always agree. */
  async read(cursors: readonly Cursor[]): Promise<Batch[]> {
    const wanted = cursors.map(
      ({ channel, after }, index) => sql`(${sql.lit(index)}, ${channel}, cast(${after} as bigint))`,
    );
    const rows = await this.table.database.raw<Row>`
      select w.column1 as "cursor", coalesce(c.position, 0) as "last", e.position, e.event, e.json
      from (values ${sql.join(wanted)}) as w
      left join "plinthLiveChannels" as c on c.channel = w.column2
      left join "plinthLiveEvents" as e on e.channel = w.column2
        and e.position > w.column3 and e.position <= w.column3 + ${sql.lit(BATCH_SIZE)}
      order by e.position`;

    const batches = cursors.map((): Batch => ({ last: 0, events: [] }));
    for (const row of rows) {
      const batch = batches[row.cursor]!;
      batch.last = row.last;
      if (row.position === null) continue;
      if (row.position === cursors[row.cursor]!.after + batch.events.length + 1) batch.events.push(row);
    }
    return batches;
  }

  close(): Promise<void> {
    return this.#swept;
  }

  #sweep(): void {
    this.#swept = this.#swept
      .then(() => this.table.sweep())
      .catch((error: unknown) => this.logger.warn({ err: error }, 'Old live updates could not be deleted'));
  }
}
