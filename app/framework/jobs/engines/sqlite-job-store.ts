import { sql, type RawBuilder } from 'kysely';
import type { Database } from '../../database/database.js';
import { Migrator, type Migrations } from '../../database/migrator.js';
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

const migrations: Migrations = {
  'plinth/jobs-1': {
    async up(db) {
      // `at` is when a job is due, when its lease runs out, or when it has failed.
      await db.raw`create table "plinthJobs" (
        id integer primary key autoincrement, name text not null, payload text not null, state text not null,
        at integer not null, attempt integer not null, attempts integer not null, "uniqueKey" text, error text)`;
      await db.raw`create index "plinthJobsByState" on "plinthJobs" (state, name, at)`;
      await db.raw`create unique index "plinthJobsByKey" on "plinthJobs" (name, "uniqueKey")
        where "uniqueKey" is not null and state <> 'failed'`;
    },
  },
};

const CLAIM = sql`cast(id as text) as id, name, payload, attempt, attempts`;

/** Jobs in a table of the app's own connection. A second one would wait for the app's transactions. */
export class SqliteJobStore extends JobStore {
  private constructor(private readonly db: Database) {
    super();
  }

  static async open(db: Database): Promise<SqliteJobStore> {
    await new Migrator(db, migrations).migrate();
    return new SqliteJobStore(db);
  }

  async add({ name, payload, delay, attempts, uniqueKey }: NewJob): Promise<string | undefined> {
    const [added] = await this.db.raw<{ id: number }>`
      insert into "plinthJobs" (name, payload, state, at, attempt, attempts, "uniqueKey")
      values (${name}, ${payload}, 'waiting', ${after(delay)}, 0, ${attempts}, ${uniqueKey})
      on conflict do nothing returning id`;
    return added && String(added.id);
  }

  async due(names: readonly string[]): Promise<string[]> {
    const rows = await this.db.raw<{ value: string }>`
      select value from json_each(${names}) where exists (
        select 1 from "plinthJobs" where state = 'waiting' and name = value and at <= ${Date.now()})`;
    return rows.map(({ value }) => value);
  }

  claim(name: string, most: number): Promise<Claim[]> {
    const now = Date.now();
    return this.db.raw<Claim>`
      update "plinthJobs" set state = 'running', attempt = attempt + 1, at = ${now + LEASE} where id in (
        select id from "plinthJobs" where state = 'waiting' and name = ${name} and at <= ${now}
        order by at, id limit +${most})
      returning ${CLAIM}`;
  }

  async renew(_name: string, claims: readonly Claim[]): Promise<string[]> {
    // The statement may wait for a long transaction, so the time is taken when its turn has come.
    const held = await this.db.transaction(
      () =>
        this.db
          .raw<Claim>`update "plinthJobs" set at = ${Date.now() + LEASE} where ${heldBy(claims)} returning ${CLAIM}`,
    );
    return held.map(({ id }) => id);
  }

  async finish(_name: string, claims: readonly Claim[]): Promise<void> {
    const ids = claims.map(({ id }) => Number(id));
    await this.db.raw`delete from "plinthJobs" where id in (select value from json_each(${ids}))`;
  }

  async fail(claim: Claim, error: string, delay: number): Promise<void> {
    await this.#fail(heldBy([claim]), error, delay);
  }

  async handBack(claim: Claim): Promise<void> {
    await this.db.raw`update "plinthJobs" set state = 'waiting', attempts = attempts + 1, at = ${Date.now()}
      where ${heldBy([claim])}`;
  }

  async recover(): Promise<Claim[]> {
    const isLost = sql`state = 'running' and at < ${Date.now()}`;
    // Reading takes no lock.
    const [lost] = await this.db.raw`select 1 from "plinthJobs" where ${isLost} limit 1`;
    const failed = lost ? await this.#fail(isLost, LOST, 0) : [];
    return failed.filter(({ attempt, attempts }) => attempt >= attempts);
  }

  count(): Promise<JobCount[]> {
    return this.db
      .raw<JobCount>`select name, state, count(*) as count from "plinthJobs" group by state, name`;
  }

  async list(state: JobState, limit: number, offset = 0): Promise<StoredJob[]> {
    const rows = await this.db.raw<StoredJob>`
      select ${CLAIM}, "uniqueKey", state, at, error from "plinthJobs" as job where state = ${state}
      order by at, job.id limit ${limit} offset ${offset}`;
    return rows.map((row) => ({ ...row, at: new Date(row.at).toISOString() }));
  }

  async retry(id: string): Promise<boolean> {
    const changed = await this.db
      .raw`update "plinthJobs" set state = 'waiting', attempts = attempts + 1, at = ${Date.now()}
      where id = ${id} and state = 'failed' returning id`;
    return changed.length > 0;
  }

  async discard(id: string): Promise<boolean> {
    return (
      (await this.db.raw`delete from "plinthJobs" where id = ${id} and state <> 'running' returning id`)
        .length > 0
    );
  }

  async advance(seconds: number): Promise<void> {
    await this.db.raw`update "plinthJobs" set at = at - ${Math.ceil(seconds * 1000)} where state = 'waiting'`;
  }

  #fail(which: RawBuilder<unknown>, error: string, delay: number): Promise<Claim[]> {
    return this.db.raw<Claim>`update "plinthJobs" set error = ${error},
      state = iif(attempt < attempts, 'waiting', 'failed'), at = iif(attempt < attempts, ${after(delay)}, ${Date.now()})
      where ${which} returning ${CLAIM}`;
  }
}

function after(seconds: number): number {
  return Date.now() + Math.ceil(seconds * 1000);
}

function heldBy(claims: readonly Claim[]): RawBuilder<unknown> {
  const attempts = claims.map(({ id, attempt }) => [Number(id), attempt]);
  return sql`state = 'running' and (id, attempt) in (select value ->> 0, value ->> 1 from json_each(${attempts}))`;
}
