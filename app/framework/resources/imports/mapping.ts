// Which column of a file is which field, and how its dates and numbers are spelled.
import { textOf, type Cell } from '../../sheets/cells.js';
import { dayIn, ordersOf, type DateOrder } from '../../sheets/dates.js';
import { columnsNamed } from '../../sheets/headers.js';
import { marksOf } from '../../sheets/numbers.js';
import type { Sheet } from '../../sheets/read-sheet.js';
import { ENGLISH, type Wording } from '../../wording/wording.js';
import type { Field } from '../fields.js';
import { fileKeysOf, removerOf } from '../stored-files.js';
import type { Subject } from '../subject.js';
import type { Settings } from './import-store.js';

/** A column whose cells can be read in more than one way. */
export interface Question {
  column: number;
  header: string;
  example: string;
  options: { value: string; label: string }[];
  answer: string | undefined;
}

export interface Mapping {
  columns: Record<string, number | null>;
  /** What the file itself settles, and the answers so far. */
  readings: Record<string, string>;
  questions: Question[];
  total: number;
}

/** What a column's cells have shown so far. */
interface Evidence {
  column: number;
  isDate: boolean;
  /** The readings that fit every cell. */
  fitting?: string[];
  /** A cell that has more than one, with those. */
  doubt?: { cell: Cell; readings: string[] };
}

/** A spreadsheet holds no files. */
export function importedFields(subject: Subject): Field[] {
  const ofFiles = fileKeysOf(subject).flatMap((key) => [key, removerOf(key)]);
  return subject.inputs.filter(({ key }) => !ofFiles.includes(key));
}

/** It reads the whole file, since its last row may be the one that settles a column. */
export async function mappingFor(subject: Subject, sheet: Sheet, settings: Settings): Promise<Mapping> {
  const { wording } = subject.access;
  const columns: Mapping['columns'] = {};
  const evidence: Evidence[] = [];
  const named = columnsNamed(sheet.headers, namesOf(subject));
  for (const [at, { key, kind }] of importedFields(subject).entries()) {
    const chosen = settings.columns ? settings.columns[key] : named[at];
    const column = typeof chosen === 'number' && chosen in sheet.headers ? chosen : null;
    columns[key] = column;
    const isDate = kind === 'day' || kind === 'moment';
    const isNumber = (kind === 'number' || kind === 'money') && !subject.linkFor(key);
    if (column !== null && (isDate || isNumber) && !evidence.some((each) => each.column === column))
      evidence.push({ column, isDate });
  }

  let total = 0;
  for await (const { cells } of sheet.rows()) {
    total++;
    for (const each of evidence) weigh(each, cells[each.column] ?? null);
  }

  const mapping: Mapping = { columns, readings: {}, questions: [], total };
  for (const { column, isDate, fitting, doubt } of evidence) {
    if (!doubt) continue;
    const answer = doubt.readings.find((reading) => reading === settings.readings?.[column]);
    const reading = fitting?.length === 1 ? fitting[0] : answer;
    if (reading) mapping.readings[column] = reading;
    if (fitting?.length === 1) continue;
    const options = doubt.readings.map((value) => ({
      value,
      label: meaningOf(doubt.cell, value, isDate, wording),
    }));
    mapping.questions.push({
      column,
      header: sheet.headers[column]!,
      example: textOf(doubt.cell),
      options,
      answer,
    });
  }
  return mapping;
}

/** What each imported field's column may be called. */
export function namesOf(subject: Subject): string[][] {
  return importedFields(subject).map(({ key }) => [
    subject.headerOf(key),
    subject.headerOf(key, ENGLISH),
    key,
  ]);
}

function weigh(evidence: Evidence, cell: Cell): void {
  const readings: string[] | undefined = evidence.isDate ? ordersOf(cell) : marksOf(cell);
  if (!readings) return;
  evidence.fitting = (evidence.fitting ?? readings).filter((reading) => readings.includes(reading));
  if (readings.length > (evidence.doubt?.readings.length ?? 1)) evidence.doubt = { cell, readings };
}

function meaningOf(cell: Cell, reading: string, isDate: boolean, wording: Wording): string {
  if (isDate) return wording.formats.date(dayIn(cell, reading as DateOrder)!, { dateStyle: 'long' });
  return wording.say(textOf(cell).includes(reading) ? 'import.hasDecimals' : 'import.isWhole');
}
