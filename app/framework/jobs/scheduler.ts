import type { Cron } from 'croner';
import { load } from '../commonjs.js';
import type { Database } from '../database/database.js';
import { Migrator, type Migrations } from '../database/migrator.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { isTimeZone } from '../wording/zones.js';
import { definitionOf, type JobClass } from './job.js';
import type { Jobs } from './jobs.js';
import { writePayload } from './payload.js';

export interface Scheduled {
  job: JobClass;
  /** Such as `0 3 * * *`: minute, hour, day, month and weekday. A sixth field in front is the second. */
  cron: string;
  /** Default `UTC`. */
  timeZone?: string;
  payload?: unknown;
}

interface Entry extends Scheduled {
  id: string;
  pattern: Cron;
  /** When it is next due, as far as this process knows. */
  dueAt: number;
}

const migrations: Migrations = {
  'plinth/schedule-1': {
    up: (db) => db.raw`create table "plinthSchedule" (id text primary key, "dueAt" bigint not null)`,
  },
};

/** Dispatches jobs at their times. Every worker tries, and the one that moves an entry's row on has the turn. */
export class Scheduler {
  private constructor(
    private readonly db: Database,
    private readonly jobs: Jobs,
    private readonly entries: readonly Entry[],
  ) {}

  static async open(db: Database, jobs: Jobs, schedule: readonly Scheduled[]): Promise<Scheduler> {
    const entries = await Promise.all(schedule.map(toEntry));
    if (entries.length > 0) await new Migrator(db, migrations).migrate();
    return new Scheduler(db, jobs, entries);
  }

  /** An entry whose times have passed while no worker ran is dispatched once. */
  async fire(now = Date.now()): Promise<void> {
    for (const entry of this.entries) {
      if (entry.dueAt > now) continue;
      const transaction = this.db.transaction().setIsolationLevel('read committed');
      entry.dueAt = await transaction.execute(() => this.#moveOn(entry, now));
    }
  }

  async #moveOn({ id, job, payload, pattern }: Entry, now: number): Promise<number> {
    const { db } = this;
    const next = pattern.nextRun(new Date(now))?.getTime() ?? Number.MAX_SAFE_INTEGER;
    await db.raw`insert into "plinthSchedule" values (${id}, ${next}) on conflict do nothing`;
    const moved =
      await db.raw`update "plinthSchedule" set "dueAt" = ${next} where id = ${id} and "dueAt" <= ${now} returning id`;
    // With the key, a run that is slow or failing is not joined by the next.
    if (moved.length > 0) await this.jobs.dispatch(job, payload as never, { uniqueKey: id });
    const [row] = await db.raw<{ dueAt: number }>`select "dueAt" from "plinthSchedule" where id = ${id}`;
    return row!.dueAt;
  }
}

async function toEntry(scheduled: Scheduled): Promise<Entry> {
  const { job, cron, timeZone = 'UTC', payload } = scheduled;
  const definition = definitionOf(job);
  const id = `schedule:${digestOf([definition.name, cron, timeZone, await writePayload(definition, payload)].join('\n'))}`;
  try {
    if (!isTimeZone(timeZone))
      throw new Error(`${String(timeZone)} is not a time zone, such as Europe/Berlin`);
    // Croner would take anything with a colon for one moment.
    if (cron.includes(':')) throw new Error('write five fields, such as 0 3 * * *');
    const pattern = new (load('croner').Cron)(cron, { timezone: timeZone });
    if (!pattern.nextRun()) throw new Error('that time never comes');
    return { ...scheduled, id, pattern, dueAt: 0 };
  } catch (cause) {
    throw new PlinthError(
      'E_INVALID_SCHEDULE',
      `${job.name} cannot be scheduled at '${cron}': ${messageOf(cause)}`,
      { cause },
    );
  }
}
