import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import type { Values } from '../../database/row-writes.js';
import { Job, type JobClass, type JobContext } from '../../jobs/job.js';
import { PlinthError } from '../../plinth-error.js';
import { textOf } from '../../sheets/cells.js';
import { readSheet, type SheetRow } from '../../sheets/read-sheet.js';
import { Storage } from '../../storage/storage.js';
import { ENGLISH, type Wording } from '../../wording/wording.js';
import { Access, SUBJECT } from '../access.js';
import type { Subject } from '../subject.js';
import { fileKeyOf, ImportStore, type Import, type Settings } from './import-store.js';
import { reasonAgainst } from './preview.js';
import { RowReader } from './row-reader.js';

interface Target {
  [SUBJECT]: Subject;
  create(input: Values, within: Values): Promise<unknown>;
}

// On SQLite every other query waits while a batch is written.
const BATCH = 50;

/** Adds a file's rows as the user who sent it. A batch is saved with its progress, so a new attempt adds no row twice. */
@Job('plinth/import-rows', { payload: z.object({ id: z.string() }), timeout: 3600 })
export class ImportRows {
  constructor(
    private readonly access: Access,
    private readonly store: ImportStore,
    private readonly storage: Storage,
  ) {}

  async handle({ id }: { id: string }, { signal, isLastAttempt }: JobContext): Promise<void> {
    const record = await this.store.find(id);
    if (record?.status !== 'running') return;
    try {
      await this.#run(record, signal);
    } catch (error) {
      if (isLastAttempt && !signal.aborted) await this.store.change(record, { status: 'failed' });
      throw error;
    }
  }

  async #run(record: Import, signal: AbortSignal): Promise<void> {
    const { settings } = record;
    await this.access.actAs(record.userId, await this.#wordingFor(settings));
    const target = this.access.resourceOf<Target>(record.resource)!;
    const sheet = await readSheet(await (await this.storage.read(fileKeyOf(record.id))).bytes(), settings);
    const reader = new RowReader(target[SUBJECT], sheet, {
      columns: settings.columns!,
      readings: settings.readings!,
    });
    const add = async (row: SheetRow): Promise<unknown> =>
      target.create(await reader.inputOf(row, await reader.valuesOf(row)), record.within);

    let handled = record.added + record.refused;
    const batch: SheetRow[] = [];
    for await (const row of sheet.rows()) {
      if (handled-- > 0 || batch.push(row) < BATCH) continue;
      signal.throwIfAborted();
      await this.#save(record, batch.splice(0), add);
      await setImmediate();
    }
    await this.#save(record, batch, add);
    await this.store.change(record, { status: 'done' });
  }

  async #save(record: Import, rows: SheetRow[], add: (row: SheetRow) => Promise<unknown>): Promise<void> {
    const { db, wording } = this.access;
    const progress = { added: record.added, refused: record.refused };
    await db.transaction(async () => {
      // It locks the import too, so of two workers that have it, one stops here.
      if (!(await this.store.change(record, progress)))
        throw new PlinthError('E_JOB_LOST', 'Another worker has this import.');
      for (const row of rows) {
        const reason = await reasonAgainst(() => db.attempt(() => add(row)), wording);
        progress[reason === undefined ? 'added' : 'refused']++;
        if (reason === undefined) continue;
        const cells = row.cells.map((cell) => (cell instanceof Date ? textOf(cell) : cell));
        await this.store.refuse(record.id, { line: row.line, reason, cells });
      }
      await this.store.change(record, progress);
    });
    Object.assign(record, progress);
  }

  async #wordingFor({ language, timeZone }: Settings): Promise<Wording> {
    const { Translations } = await import('../../i18n/translations.js');
    const { container } = this.access;
    const translations = container.has(Translations) ? container.resolve(Translations) : undefined;
    return translations?.wordingFor(translations.match(language), timeZone) ?? ENGLISH;
  }
}

/** Deletes an import's file and its refused rows. One that has been started since has a later job of this kind. */
@Job('plinth/forget-import', { payload: z.object({ id: z.string(), isStarted: z.boolean() }), attempts: 13 })
export class ForgetImport {
  constructor(
    private readonly store: ImportStore,
    private readonly storage: Storage,
  ) {}

  async handle({ id, isStarted }: { id: string; isStarted: boolean }): Promise<void> {
    const { status = 'new' } = (await this.store.find(id)) ?? {};
    if (status !== 'new' && !isStarted) return;
    await this.store.delete(id);
    await this.storage.delete(fileKeyOf(id));
  }
}

/** For the app's list of jobs. */
export const importJobs: readonly JobClass[] = [ImportRows, ForgetImport];
