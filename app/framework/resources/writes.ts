import { conditionOf } from '../database/models/clauses.js';
import { isOutcomeUnknown } from '../database/outages.js';
import type { Values } from '../database/row-writes.js';
import { isReferenceViolation, takenColumns } from '../database/violations.js';
import { ConflictError } from '../http/http-error.js';
import { errorNotice } from '../http/notice.js';
import { labelIn } from '../validation/labels.js';
import { ValidationError } from '../validation/validation-error.js';
import type { ExpectedVersion } from '../validation/version.js';
import { phrase, type Wording } from '../wording/wording.js';
import { InUseError } from './in-use-error.js';
import type { Link } from './link.js';
import {
  discard,
  discardOnCommit,
  filesIn,
  filesUnder,
  withFilesStored,
  type StoredFile,
} from './stored-files.js';
import type { Subject } from './subject.js';

export async function createRow(subject: Subject, input: Values, within: Values): Promise<Values> {
  const { declared, access } = subject;
  await subject.parentIn(within);
  subject.authorize('create');
  const owner = declared.owner && { [declared.owner]: (access.user as Values | null)?.id ?? null };
  return saving(subject, input, async (values) => {
    const row = await write(subject, values, undefined, (columns) =>
      declared.model.create({ ...columns, ...within, ...owner }),
    );
    await declared.onCreate?.(row);
    return row;
  });
}

export async function updateRow(
  subject: Subject,
  key: Values,
  changes: Values,
  version: ExpectedVersion,
): Promise<Values> {
  const { declared } = subject;
  // Asked before any file is stored, and again when nobody else can change the row.
  subject.authorize('change', await subject.findOrFail(key));
  let held: StoredFile[] = [];
  const updated = await saving(subject, changes, async (values) => {
    await declared.model.lock(key.id);
    const before = await subject.findOrFail(key);
    subject.authorize('change', before);
    held = filesIn(subject, before);
    const row = await write(subject, values, before, (columns) =>
      declared.model.update(key.id, columns, version),
    );
    await declared.onUpdate?.(row, before);
    return row;
  });
  const kept = filesIn(subject, updated).map((file) => file.key);
  const replaced = held.filter((file) => !kept.includes(file.key));
  await discardOnCommit(subject, replaced);
  return updated;
}

/** Deletes, with their files, those of the rows that `isMeant` once they are locked: all, or none. Gives their number. */
export async function deleteRows(
  subject: Subject,
  ids: readonly unknown[],
  isMeant: (id: unknown) => Promise<unknown>,
  version?: ExpectedVersion,
): Promise<number> {
  const { model } = subject.declared;
  const gone = await subject.db.transaction(async () => {
    const files: StoredFile[][] = [];
    for (const id of ids) {
      const row = await model.lock(id);
      if (!row || !(await isMeant(id))) continue;
      files.push(await filesUnder(subject, conditionOf({ id })));
      await model.delete(id, version).catch((error: unknown) => {
        if (!(error instanceof ConflictError) || error.code !== 'in_use') throw error;
        throw new InUseError(error, ids.length > 1 ? labelOf(subject, row) : undefined);
      });
    }
    return files;
  });
  await discardOnCommit(subject, gone.flat());
  return gone.length;
}

function labelOf({ outputs }: Subject, row: Values): string {
  const text = row[outputs.find(({ kind, values }) => kind === 'text' && !values)?.key ?? ''];
  return typeof text === 'string' && text.length <= 200 ? text : `#${row.id as number}`;
}

/** Files are stored first, so that no row names a missing one, and they stay as long as a row may. */
async function saving(
  subject: Subject,
  input: Values,
  save: (values: Values) => Promise<Values>,
): Promise<Values> {
  const stored: StoredFile[] = [];
  try {
    const values = await withFilesStored(subject, input, stored);
    return await subject.db.transaction(() => save(values));
  } catch (error) {
    if (!isOutcomeUnknown(error)) await discard(subject, stored);
    throw error;
  }
}

/** Has `store` write the columns, then writes the links. It refuses a row that the user cannot see as a missing one. */
async function write(
  subject: Subject,
  values: Values,
  before: Values | undefined,
  store: (columns: Values) => Promise<Values>,
): Promise<Values> {
  const given = subject.links.filter(({ key }) => values[key] !== undefined);
  const missing: string[] = [];
  for (const link of given) {
    const added = new Set(link.idsIn(values).filter((id) => id !== before?.[link.key]));
    if ((await link.among([...added])).length < added.size) missing.push(link.key);
  }
  if (missing.length > 0) throw refusal('missing', missing);

  const lists = subject.links.filter(({ isMany }) => isMany);
  const columns = Object.entries(values).filter(([name]) => !lists.some(({ key }) => key === name));
  try {
    const row = await store(Object.fromEntries(columns));
    for (const link of lists.filter((each) => given.includes(each))) {
      const hidden = before ? await hiddenLinks(link, row.id) : [];
      await subject.declared.model.sync(row.id, link.name, [...link.idsIn(values), ...hidden]);
    }
    return row;
  } catch (error) {
    const taken = takenColumns(error).filter((column) => column in subject.declared.input.shape);
    if (taken.length > 0) throw refusal('taken', taken);
    // The other row has been deleted since it was checked.
    if (isReferenceViolation(error) && given.length > 0)
      throw refusal(
        'missing',
        given.map(({ key }) => key),
      );
    throw error;
  }
}

/** A form never offered them, so leaving them out does not remove them. */
async function hiddenLinks(link: Link, id: unknown): Promise<number[]> {
  const linked = await link.linkedTo(id);
  const seen = new Set((await link.among(linked)).map((row) => row.id));
  return linked.filter((other) => !seen.has(other));
}

function refusal(code: 'missing' | 'taken', fields: readonly string[]): ValidationError {
  return new ValidationError(
    fields.map((field) => {
      const label = (wording: Wording): string => labelIn(wording, field);
      return errorNotice(phrase(`resource.${code}`, { label }), { code, field });
    }),
  );
}
