import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { idOf } from '../../auth/users.js';
import { injectable } from '../../container/decorators.js';
import type { Values } from '../../database/row-writes.js';
import { NotFoundError } from '../../http/http-error.js';
import type { HttpResponse } from '../../http/http-response.js';
import { errorNotice, phraseOf } from '../../http/notice.js';
import { attachment } from '../../http/outgoing/attachment.js';
import type { UploadedFile } from '../../http/uploads/uploaded-file.js';
import { Jobs } from '../../jobs/jobs.js';
import { textOf } from '../../sheets/cells.js';
import { ENCODINGS, readSheet, SheetError, type Sheet } from '../../sheets/read-sheet.js';
import { csvOf, type OutCell } from '../../sheets/write-csv.js';
import { Storage } from '../../storage/storage.js';
import { UrlGenerator } from '../../urls/url-generator.js';
import { labelIn } from '../../validation/labels.js';
import { ValidationError } from '../../validation/validation-error.js';
import { phrase, type Phrase } from '../../wording/wording.js';
import { Access } from '../access.js';
import { nameOf } from '../stored-files.js';
import { Subject } from '../subject.js';
import { ForgetImport, ImportRows } from './import-jobs.js';
import { fileKeyOf, ImportStore, type Import, type Settings } from './import-store.js';
import { importedFields, mappingFor, namesOf, type Mapping } from './mapping.js';
import { previewOf, type ImportPreview } from './preview.js';

/** What the form under a preview sends. */
export const importSettings = z.object({
  sheet: z.string().optional(),
  encoding: z.enum(ENCODINGS.map(({ value }) => value)).optional(),
  headerLine: z.int().min(1).optional(),
  columns: z.record(z.string(), z.int().nullable()).optional(),
  readings: z.record(z.string(), z.string()).optional(),
  /** Without it, only the preview changes. */
  start: z.boolean().optional(),
});
export type ImportSettings = z.output<typeof importSettings>;

export interface ImportState extends Pick<
  Import,
  'id' | 'fileName' | 'status' | 'total' | 'added' | 'refused'
> {
  listUrl: string;
  /** The first of the refused rows. */
  problems: { line: number; reason: string }[];
}

const MOST_ROWS = 100_000;
const ONE_DAY = 24 * 60 * 60;

/** Adds the rows of a CSV or XLSX file to a resource. An import is open only to the user who began it, and is kept for a day. */
@injectable()
export class Imports {
  /** @internal */
  constructor(
    private readonly access: Access,
    private readonly store: ImportStore,
    private readonly storage: Storage,
    private readonly jobs: Jobs,
    private readonly urls: UrlGenerator,
  ) {}

  /** For the first page, if the user may add rows to this table under this parent: the fields that a file can fill. */
  async describe(resource: string, parentId?: number): Promise<{ labels: string[]; listUrl: string }> {
    const { subject, within } = await this.#target(resource, parentId);
    const labels = importedFields(subject).map(({ key }) => labelIn(this.access.wording, key));
    return { labels, listUrl: this.#listUrl(subject, within) };
  }

  /** Keeps the file, and gives the import's id. One that cannot be read is an error of the field `file`. */
  async begin(resource: string, file: UploadedFile, parentId?: number): Promise<string> {
    const { subject, within } = await this.#target(resource, parentId);
    const { language, timeZone } = this.access.wording.formats;
    const settings = { language, timeZone, names: namesOf(subject) };
    const bytes = await file.getStream().bytes();
    await this.#read(subject, bytes, settings, 'file');

    const id = randomUUID();
    await this.jobs.dispatch(ForgetImport, { id, isStarted: false }, { delay: ONE_DAY });
    await this.storage.put(fileKeyOf(id), bytes);
    const counts = { total: 0, added: 0, refused: 0 };
    const fileName = nameOf(file);
    await this.store.add({
      id,
      resource,
      userId: this.#userId,
      within,
      fileName,
      settings,
      status: 'new',
      ...counts,
    });
    return id;
  }

  async find(id: string): Promise<ImportState> {
    const { resource, within, fileName, status, total, added, refused } = await this.#own(id);
    const rows = await this.store.refused(id, { after: 0, limit: 10 });
    const problems = rows.map(({ line, reason }) => ({ line, reason }));
    const listUrl = this.#listUrl(this.#subjectOf(resource), within);
    return { id, fileName, status, total, added, refused, problems, listUrl };
  }

  async preview(id: string): Promise<ImportPreview> {
    const record = await this.#own(id);
    const subject = this.#subjectOf(record.resource);
    return previewOf(subject, ...(await this.#read(subject, await this.#bytesOf(id), record.settings)));
  }

  /** Keeps the settings. With `start` it queues the import, unless a question is open or the file now reads otherwise. */
  async settle(id: string, { start, columns, readings, ...source }: ImportSettings): Promise<void> {
    const record = await this.#own(id);
    if (record.status !== 'new') return;
    const subject = this.#subjectOf(record.resource);
    const bytes = await this.#bytesOf(id);
    const seen = await readSheet(bytes, record.settings);
    const { sheet = seen.sheet, encoding = seen.encoding, headerLine = seen.headerLine } = source;
    const isAsSeen = sheet === seen.sheet && encoding === seen.encoding && headerLine === seen.headerLine;
    // Other headers need their columns found again, and another sheet its headers.
    const { language, timeZone, names } = record.settings;
    const settings: Settings = {
      language,
      timeZone,
      names,
      sheet,
      encoding,
      headerLine: sheet === seen.sheet ? headerLine : undefined,
      ...(isAsSeen && { columns, readings }),
    };
    const [, mapping] = await this.#read(subject, isAsSeen ? seen : bytes, settings, 'headerLine');
    const chosen = { ...settings, columns: mapping.columns, readings: mapping.readings };
    const open = mapping.questions.filter(({ answer }) => !answer);
    const starts = start && isAsSeen && open.length === 0;

    await this.access.db.transaction(async () => {
      const changes = starts ? ({ status: 'running', total: mapping.total } as const) : {};
      if (!(await this.store.change(record, { settings: chosen, ...changes })) || !starts) return;
      await this.jobs.dispatch(ImportRows, { id });
      await this.jobs.dispatch(ForgetImport, { id, isStarted: true }, { delay: ONE_DAY });
    });
    if (start && isAsSeen && !starts)
      throw refusal(
        ...open.map(
          ({ column, header }) => [`readings.${column}`, phrase('import.answer', { header })] as const,
        ),
      );
  }

  /** A download of the refused rows as they were, each with its line and the reason. It can be mended, and imported. */
  async refusedRows(id: string): Promise<HttpResponse> {
    const { settings } = await this.#own(id);
    const { headers } = await readSheet(await this.#bytesOf(id), settings);
    const lines = csvOf(this.#refusedLines(id, headers), this.access.wording.formats.language);
    return attachment(lines, { filename: 'refused-rows.csv', type: 'text/csv; charset=utf-8' });
  }

  async *#refusedLines(id: string, headers: readonly string[]): AsyncGenerator<OutCell[]> {
    const { wording } = this.access;
    yield [wording.say('import.line'), wording.say('import.reason'), ...headers];
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows = await this.store.refused(id, { after, limit: 500 });
      for (const { line, reason, cells } of rows)
        yield [
          String(line),
          reason,
          ...cells.map((cell) => (typeof cell === 'number' ? { decimal: textOf(cell) } : cell)),
        ];
      after = rows.at(-1)?.line;
    }
  }

  get #userId(): string | null {
    return this.access.user && idOf(this.access.user);
  }

  async #own(id: string): Promise<Import> {
    const record = /^[\da-f-]{36}$/.test(id) ? await this.store.find(id) : undefined;
    if (record?.userId !== this.#userId) throw new NotFoundError();
    return record;
  }

  #subjectOf(resource: string): Subject {
    const subject = Subject.of(this.access, resource);
    if (!subject?.declared.imports) throw new NotFoundError();
    subject.authorize('create');
    return subject;
  }

  async #target(
    resource: string,
    parentId: number | undefined,
  ): Promise<{ subject: Subject; within: Values }> {
    const subject = this.#subjectOf(resource);
    const within = subject.parentLink ? { [subject.parentLink.key]: parentId ?? null } : {};
    await subject.parentIn(within);
    return { subject, within };
  }

  #listUrl({ declared }: Subject, within: Values): string {
    return this.urls.linkTo(declared.imports!.listRoute, within);
  }

  async #bytesOf(id: string): Promise<Buffer> {
    return (await this.storage.read(fileKeyOf(id))).bytes();
  }

  /** With a `field`, a file that cannot be read sends the form back. */
  async #read(
    subject: Subject,
    file: Buffer | Sheet,
    settings: Settings,
    field?: string,
  ): Promise<[Sheet, Mapping]> {
    try {
      const sheet = Buffer.isBuffer(file) ? await readSheet(file, settings) : file;
      const mapping = await mappingFor(subject, sheet, settings);
      if (mapping.total > MOST_ROWS) throw new SheetError(phrase('import.tooManyRows', { limit: MOST_ROWS }));
      return [sheet, mapping];
    } catch (error) {
      throw field && error instanceof SheetError ? refusal([field, phraseOf(error.messages[0]!)]) : error;
    }
  }
}

function refusal(...problems: (readonly [field: string, message: Phrase | string])[]): ValidationError {
  return new ValidationError(
    problems.map(([field, message]) => errorNotice(message, { code: 'invalid', field })),
  );
}
