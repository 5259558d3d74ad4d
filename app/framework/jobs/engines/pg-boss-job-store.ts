import { randomUUID } from 'node:crypto';
import { CompiledQuery, sql, type RawBuilder } from 'kysely';
import { PgBoss, type Db, type JobAttempt } from 'pg-boss';
import { Database } from '../../database/database.js';
import { PostgresEngine } from '../../database/postgres.js';
import type { Logger } from '../../logging/logger.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import {
  JobStore,
  LEASE,
  LOST,
  type Claim,
  type JobCount,
  type JobState,
  type NewJob,
  type StoredJob,
} from '../job-store.js';
import { LONGEST_TIMEOUT } from '../job.js';

/** The payload stays text, since jsonb can hold neither a NUL nor half a surrogate pair. */
interface Data {
  json: string;
  uniqueKey: string | null;
}

/** The partition of pg-boss's `job` that has the rows. */
const ROWS = 'job_common';
const TIME_TO_RENEW = 3000;
const TIME_BETWEEN_WARNINGS = 60_000;
const FIFTY_YEARS = 50 * 365 * 24 * 60 * 60;
const QUEUE = {
  // One job for each key, while it waits or runs. A job that has no key gets a random one.
  policy: 'exclusive',
  heartbeatSeconds: LEASE / 1000,
  // The worker keeps the time limit, and sets each retry's delay. A lost job is due at once.
  expireInSeconds: LONGEST_TIMEOUT + 60,
  retryDelay: 0,
  // Neither a waiting job nor a failed one is ever dropped.
  retentionSeconds: FIFTY_YEARS,
  deleteAfterSeconds: 0,
} as const;
const STATE = sql`case state when 'active' then 'running' when 'failed' then 'failed' else 'waiting' end`;

/** Jobs in pg-boss, with one of its queues for each name. So a worker takes only those whose class it has. */
export class PgBossJobStore extends JobStore {
  readonly #table: RawBuilder<unknown>;
  readonly #queues = new Set<string>();
  /** Has pg-boss use the app's connections, which follow its transactions. */
  readonly #app: { db: Db };
  /** Leases are renewed on this, also while jobs hold all of the app's connections. */
  readonly #lifeline: Database;

  private constructor(
    private readonly db: Database,
    private readonly boss: PgBoss,
    private readonly schema: string,
  ) {
    super();
    this.#table = sql.id(schema, 'job');
    this.#app = through(db);
    this.#lifeline = new Database(new PostgresEngine(urlOf(db), 1, TIME_TO_RENEW));
  }

  static async open(db: Database, logger: Logger): Promise<PgBossJobStore> {
    const schema = await schemaFor(db);
    const boss = new PgBoss({
      connectionString: urlOf(db),
      schema: `"${schema}"`,
      max: 2,
      connectionTimeoutMillis: 5000,
      schedule: false,
      registerInstance: false,
      // Jobs have the same spans on both engines, and none for a poll.
      openTelemetry: { enabled: false },
      superviseIntervalSeconds: 5,
      monitorIntervalSeconds: 5,
    });
    let warnedAt = -Infinity;
    boss.on('error', (err) => {
      if (performance.now() - warnedAt < TIME_BETWEEN_WARNINGS) return;
      warnedAt = performance.now();
      logger.warn({ err }, 'The upkeep of the job queue failed');
    });
    try {
      return new PgBossJobStore(db, await boss.start(), schema);
    } catch (cause) {
      await boss.stop();
      const problem = `The job queue cannot be set up in the schema ${schema}: ${messageOf(cause)}.`;
      throw new PlinthError('E_DATABASE', problem, { cause });
    }
  }

  async dispose(): Promise<void> {
    await Promise.all([this.boss.stop({ timeout: 1000 }), this.#lifeline.dispose()]);
  }

  async add({ name, payload, delay, attempts, uniqueKey }: NewJob): Promise<string | undefined> {
    if (!this.#queues.has(name)) await this.boss.createQueue(name, QUEUE).then(() => this.#queues.add(name));
    const id = await this.boss.send(name, { json: payload, uniqueKey } satisfies Data, {
      ...this.#app,
      ...(delay > 0 && startAfter(delay)),
      retryLimit: attempts - 1,
      singletonKey: uniqueKey ?? randomUUID(),
    });
    return id ?? undefined;
  }

  /** Takes over a waiting or failed job from another store, with all but its id. */
  async restore(job: StoredJob): Promise<void> {
    const { name, state, at, attempt, error } = job;
    const id = await this.add({ ...job, delay: 0 });
    await this.db.raw`update ${this.#table} set
        state = ${state === 'failed' ? state : attempt > 0 ? 'retry' : 'created'}, start_after = ${at},
        retry_count = ${Math.max(attempt - 1, 0)}, started_on = ${attempt > 0 ? new Date() : null},
        completed_on = ${state === 'failed' ? at : null}, output = ${error === null ? null : { error }}
      where name = ${name} and id = ${id}`;
  }

  async due(names: readonly string[]): Promise<string[]> {
    const rows = await this.db.raw<{ wanted: string }>`
      select wanted from unnest(${toParameter(names)}::text[]) as wanted, lateral (
        select from ${this.#table} where name = wanted and state in ('created', 'retry') and not blocked
        and start_after <= now() limit 1) as first`;
    return rows.map(({ wanted }) => wanted);
  }

  async claim(name: string, most: number): Promise<Claim[]> {
    const jobs = await this.boss.fetch<Data>(name, { ...this.#app, batchSize: most, includeMetadata: true });
    return jobs.map(({ id, data, retryCount, retryLimit }) => ({
      id,
      name,
      payload: data.json,
      attempt: retryCount + 1,
      attempts: retryLimit + 1,
    }));
  }

  async renew(name: string, claims: readonly Claim[]): Promise<string[]> {
    return (await this.boss.touch(name, claims.map(attemptOf), through(this.#lifeline))).settled ?? [];
  }

  async finish(name: string, claims: readonly Claim[]): Promise<void> {
    await this.boss.deleteJob(
      name,
      claims.map(({ id }) => id),
      this.#app,
    );
  }

  async fail(claim: Claim, error: string, delay: number): Promise<void> {
    const { id, name } = claim;
    await this.db.transaction(async () => {
      const { affected } = await this.boss.fail(name, attemptOf(claim), { error }, this.#app);
      if (affected > 0 && delay > 0)
        await this.boss.update(name, undefined, { ...this.#app, id, ...startAfter(delay) });
    });
  }

  async handBack({ id, name, attempt }: Claim): Promise<void> {
    await this.db.raw`update ${this.#table} set state = 'retry', retry_limit = retry_limit + 1
      where name = ${name} and id = ${id} and state = 'active' and retry_count = ${attempt - 1}`;
  }

  /** pg-boss fails them on a timer of its own, and tells nobody. */
  async recover(): Promise<Pick<Claim, 'id' | 'name'>[]> {
    await this.#refreshStatistics();
    return this.db.raw<Claim>`update ${this.#table} set output = ${{ error: LOST }}
      where state = 'failed' and output ->> 'error' is null returning id, name`;
  }

  count(): Promise<JobCount[]> {
    return this.db
      .raw<JobCount>`select name, ${STATE} as state, count(*) as count from ${this.#table} group by 1, 2`;
  }

  list(state: JobState, limit: number, offset = 0): Promise<StoredJob[]> {
    return this.db.raw<StoredJob>`
      select id, name, data ->> 'json' as payload, data ->> 'uniqueKey' as "uniqueKey", ${STATE} as state,
        case when started_on is null then 0 else retry_count + 1 end as attempt, retry_limit + 1 as attempts,
        coalesce(completed_on, start_after) as at,
        case when output is not null then coalesce(output ->> 'error', ${LOST}) end as error
      from ${this.#table} where ${STATE} = ${state} order by at, created_on, id limit ${limit} offset ${offset}`;
  }

  async retry(id: string): Promise<boolean> {
    const [job] = await this.db.raw<{ name: string }>`select name from ${this.#table} where ${hasId(id)}`;
    return job !== undefined && (await this.boss.retry(job.name, id, this.#app)).affected > 0;
  }

  async discard(id: string): Promise<boolean> {
    return (
      (await this.db.raw`delete from ${this.#table} where ${hasId(id)} and state <> 'active' returning id`)
        .length > 0
    );
  }

  async advance(seconds: number): Promise<void> {
    await this.db
      .raw`update ${this.#table} set start_after = start_after - ${seconds} * interval '1s' where state < 'active'`;
  }

  /** Until autovacuum notices a burst, the planner takes the queue for empty, and each claim reads all of it. */
  async #refreshStatistics(): Promise<void> {
    const outgrown = await this.db.raw`select 1 from pg_stat_user_tables join pg_class on oid = relid
      where schemaname = ${this.schema} and pg_class.relname = ${ROWS} and n_live_tup > 2 * reltuples + 1000`;
    if (outgrown.length > 0)
      await this.db.raw`analyze (skip_locked) ${sql.id(this.schema, ROWS)} (name, state)`;
  }
}

/** pg-boss's tables have names such as `job`, so they get a schema of their own beside the app's. */
export async function schemaFor(db: Database): Promise<string> {
  const [found] = await db.raw<{ name: string }>`select current_schema() as name`;
  return `${found!.name === 'public' ? 'plinth' : found!.name}_jobs`;
}

function urlOf(db: Database): string {
  return (db.engine as PostgresEngine).url;
}

function through(db: Database): { db: Db } {
  const executeSql: Db['executeSql'] = (text, values = []) =>
    db.executeQuery(CompiledQuery.raw(text, values.map(toParameter)));
  return { db: { executeSql } };
}

/** pg-boss writes seconds into an interval as JavaScript prints them, and PostgreSQL does not read 1e-7. */
function startAfter(seconds: number): { startAfter: number } {
  return { startAfter: Math.ceil(seconds * 1000) / 1000 };
}

function attemptOf({ id, attempt }: Claim): JobAttempt {
  return { id, retryCount: attempt - 1 };
}

/** Text that is no UUID would be an error, where it should match nothing. */
function hasId(id: string): RawBuilder<unknown> {
  return /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id) ? sql`id = ${id}` : sql`false`;
}

/** The app's connections send a list as JSON. These hold names and ids, which JSON quotes as PostgreSQL does. */
function toParameter(value: unknown): unknown {
  return Array.isArray(value) ? `{${value.map((item) => JSON.stringify(item)).join()}}` : value;
}
