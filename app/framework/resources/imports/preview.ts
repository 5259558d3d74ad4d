import { HttpError } from '../../http/http-error.js';
import { worded } from '../../http/notice.js';
import { textOf, type Cell } from '../../sheets/cells.js';
import { ENCODINGS, type Sheet } from '../../sheets/read-sheet.js';
import { labelIn } from '../../validation/labels.js';
import { Unreadable } from '../../validation/unreadable.js';
import type { Wording } from '../../wording/wording.js';
import type { Field } from '../fields.js';
import type { Subject } from '../subject.js';
import { importedFields, type Mapping, type Question } from './mapping.js';
import { RowReader } from './row-reader.js';

type Option = { value: string | number; label: string };

/** How a file will be read, for the user to check and to change. */
export interface ImportPreview {
  /** A workbook's. */
  sheets: string[];
  sheet: string | undefined;
  /** The code page that was assumed, if the file does not say. */
  encoding: string | undefined;
  encodings: readonly Option[];
  headerLine: number;
  /** The file's columns. */
  columns: Option[];
  fields: { key: string; label: string; column: number | null }[];
  /** The headers of the columns that fill no field. */
  unused: string[];
  questions: Question[];
  total: number;
  /** The first rows: a text for each field that has a column, and why the row would be refused. */
  rows: { line: number; texts: string[]; reason: string | undefined }[];
}

const ROWS = 10;
const LONGEST_TEXT = 80;

export async function previewOf(subject: Subject, sheet: Sheet, mapping: Mapping): Promise<ImportPreview> {
  const { wording } = subject.access;
  const { columns, questions, total } = mapping;
  const fields = importedFields(subject);
  const reader = new RowReader(subject, sheet, mapping);
  const rows: ImportPreview['rows'] = [];
  for await (const row of sheet.rows()) {
    const values = await reader.valuesOf(row);
    const texts = fields
      .filter(({ key }) => columns[key] !== null)
      .map((field) =>
        shortened(textFor(subject, field, values[field.key], row.cells[columns[field.key]!] ?? null)),
      );
    const reason = await reasonAgainst(async () => reader.inputOf(row, values), wording);
    if (rows.push({ line: row.line, texts, reason }) === ROWS) break;
  }
  return {
    sheets: sheet.sheets,
    sheet: sheet.sheet,
    encoding: sheet.encoding,
    encodings: ENCODINGS,
    headerLine: sheet.headerLine,
    columns: sheet.headers.map((header, at) => ({ value: at, label: `${at + 1}: ${shortened(header)}` })),
    fields: fields.map(({ key }) => ({ key, label: labelIn(wording, key), column: columns[key]! })),
    unused: sheet.headers
      .filter((header, at) => header && !Object.values(columns).includes(at))
      .map(shortened),
    questions,
    total,
    rows,
  };
}

/** Runs the work, and gives the messages if it is refused as a request would be. Any other error is thrown. */
export async function reasonAgainst(
  work: () => Promise<unknown>,
  wording: Wording,
): Promise<string | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (!(error instanceof HttpError) || error.status >= 500) throw error;
    return worded(error.messages, wording)
      .map(({ message }) => message)
      .join(' ');
  }
}

/** A date or a number is written so that it shows how it was read. */
function textFor(subject: Subject, { key, kind, currency }: Field, value: unknown, cell: Cell): string {
  const { formats } = subject.access.wording;
  if (value === null || value === undefined) return '';
  if (value instanceof Unreadable || subject.linkFor(key)) return textOf(cell);
  if (currency)
    return formats.number(value as string, {
      style: 'currency',
      currency: currency.code,
      maximumFractionDigits: 20,
    });
  if (kind === 'number') return formats.number(value as number, { maximumFractionDigits: 20 });
  if (kind === 'day') return formats.date(value as string, { dateStyle: 'long' });
  if (kind === 'moment') return formats.date(value as string, { dateStyle: 'long', timeStyle: 'short' });
  return typeof value === 'boolean' ? (value ? '✓' : '–') : textOf(value as Cell);
}

function shortened(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).replace(/\p{Surrogate}$/u, '')}…` : text;
}
