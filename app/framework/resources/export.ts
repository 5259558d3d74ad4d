import type { Values } from '../database/row-writes.js';
import type { HttpResponse } from '../http/http-response.js';
import { attachment } from '../http/outgoing/attachment.js';
import { plainDigits } from '../sheets/cells.js';
import { csvOf, type OutCell } from '../sheets/write-csv.js';
import { fromWallTime, toWallTime } from '../wording/zones.js';
import type { Field } from './fields.js';
import { cellFor } from './link-names.js';
import type { Listing } from './listing.js';
import type { Related } from './schemas.js';
import { shown } from './shown.js';
import type { Subject } from './subject.js';

interface Column {
  key: string;
  header: string;
  cell(value: unknown): OutCell;
}

const BATCH = 500;

export async function csvResponse(subject: Subject, listing: Listing): Promise<HttpResponse> {
  const columns: Column[] = [];
  for (const field of subject.outputs.filter(({ key }) => !isLeftOut(subject, key)))
    columns.push(await columnFor(subject, field));
  const lines = csvOf(linesOf(subject, listing, columns), subject.access.wording.formats.language);
  const filename = `${subject.table.replaceAll(/[A-Z]/g, '-$&').toLowerCase()}.csv`;
  return attachment(lines, { filename, type: 'text/csv; charset=utf-8' }).withHeader(
    'Cache-Control',
    'no-store',
  );
}

/** The version says nothing to a reader, and a reference is there by its label. */
function isLeftOut({ links, declared: { model, output } }: Subject, key: string): boolean {
  return key === model.versionColumn || links.some((link) => link.key === key && link.name in output.shape);
}

async function columnFor(subject: Subject, { key, kind }: Field): Promise<Column> {
  const { wording } = subject.access;
  const link = subject.links.find(({ name }) => name === key);
  const header = key === 'id' ? 'ID' : subject.headerOf(link?.key ?? key);
  const isInput = (link?.key ?? key) in subject.declared.input.shape;
  if (link) {
    const shared = isInput ? await link.sharedLabels() : new Set();
    return { key, header, cell: (rows) => cellFor(link, [rows].flat() as Related[], shared) };
  }
  if (kind !== 'moment') return { key, header, cell: (value) => plainCell(value, kind) };
  const { timeZone } = wording.formats;
  return {
    key,
    header: `${header} (${timeZone})`,
    cell: (value) => momentCell(new Date(value as string), timeZone, isInput),
  };
}

function plainCell(value: unknown, kind: Field['kind']): OutCell {
  if (kind === 'money') return { decimal: value as string };
  if (kind === 'file') return (value as { name: string }).name;
  if (typeof value === 'number') return { decimal: plainDigits(String(value)) };
  return typeof value === 'string' || typeof value === 'boolean' ? value : JSON.stringify(value);
}

/** As a spreadsheet reads a time. One that must import back, and would not, is written in full. */
function momentCell(moment: Date, timeZone: string, isInput: boolean): string {
  const wall = toWallTime(moment, timeZone);
  const isLost =
    isInput && (moment.getMilliseconds() > 0 || Number(fromWallTime(wall, timeZone)) !== Number(moment));
  return isLost ? moment.toISOString() : wall.toISOString().slice(0, 19).replace('T', ' ');
}

async function* linesOf(subject: Subject, listing: Listing, columns: Column[]): AsyncGenerator<OutCell[]> {
  const linesFor = async (rows: Values[]): Promise<OutCell[][]> =>
    (await shown(subject, rows)).map((row) =>
      columns.map((column) => ((row[column.key] ?? null) === null ? null : column.cell(row[column.key]))),
    );
  yield columns.map(({ header }) => header);
  const batch: Values[] = [];
  for await (const row of listing.rows())
    if (batch.push(row) === BATCH) yield* await linesFor(batch.splice(0));
  yield* await linesFor(batch);
}
