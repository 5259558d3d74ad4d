import type { Values } from '../../database/row-writes.js';
import { errorNotice } from '../../http/notice.js';
import { booleanIn, textOf, type Cell } from '../../sheets/cells.js';
import { dayIn, momentIn, type DateOrder } from '../../sheets/dates.js';
import { simplified } from '../../sheets/headers.js';
import { decimalIn, type DecimalMark } from '../../sheets/numbers.js';
import type { Sheet, SheetRow } from '../../sheets/read-sheet.js';
import { looksBlank } from '../../validation/blanks.js';
import { Unreadable } from '../../validation/unreadable.js';
import { validate } from '../../validation/validate.js';
import { ValidationError } from '../../validation/validation-error.js';
import { phrase, type Phrase } from '../../wording/wording.js';
import { isTimeZone } from '../../wording/zones.js';
import { labelOfValue } from '../choices.js';
import type { Field } from '../fields.js';
import { namesIn, rowsNamed } from '../link-names.js';
import type { Link } from '../link.js';
import type { Related } from '../schemas.js';
import type { Subject } from '../subject.js';
import { importedFields, type Mapping } from './mapping.js';

/** Turns a file's rows into a resource's input. */
export class RowReader {
  readonly #fields: Field[];
  /** The rows that a name means, by the link's key and the name. */
  readonly #named = new Map<string, Related>();

  constructor(
    private readonly subject: Subject,
    private readonly sheet: Sheet,
    private readonly mapping: Pick<Mapping, 'columns' | 'readings'>,
  ) {
    this.#fields = importedFields(subject);
  }

  /** The values as they were understood. What was not stays as it is, or is `Unreadable`, for the schema to refuse. */
  async valuesOf({ cells }: SheetRow): Promise<Values> {
    const values: Values = {};
    for (const field of this.#fields) {
      const column = this.mapping.columns[field.key] ?? null;
      const cell = column === null ? null : (cells[column] ?? null);
      const link = this.subject.linkFor(field.key);
      if (cell === null || looksBlank(cell)) values[field.key] = blankFor(field, link);
      else
        values[field.key] = link
          ? await this.#idsOf(link, textOf(cell), column!)
          : this.#read(field, cell, column!);
    }
    return values;
  }

  /** What the form's schema makes of the values. It throws a `ValidationError`. */
  inputOf({ cells }: SheetRow, values: Values): Promise<Values> {
    const { headers, sheets } = this.sheet;
    // A separator outside quotes has moved the values after it into other columns.
    if (sheets.length === 0 && cells.slice(headers.length).some((cell) => !looksBlank(textOf(cell))))
      throw new ValidationError([errorNotice(phrase('import.tooManyCells'), { code: 'invalid' })]);
    return validate(this.subject.declared.input, values);
  }

  #read({ key, kind, currency, values }: Field, cell: Cell, column: number): unknown {
    const text = textOf(cell);
    const reading = this.mapping.readings[column];
    if (kind === 'boolean') return booleanIn(cell) ?? text;
    if (kind === 'day') return dayIn(cell, reading as DateOrder) ?? unread('import.noDate', text);
    if (kind === 'moment')
      return momentIn(cell, reading as DateOrder, this.#zoneOf(column)) ?? unread('import.noDate', text);
    if (kind === 'number' || kind === 'money') {
      const decimal = decimalIn(cell, reading as DecimalMark, currency?.code);
      if (decimal === undefined) return unread('import.noNumber', text);
      return currency ? decimal : Number(decimal);
    }
    return values ? this.#choiceOf(key, values, text.trim()) : text;
  }

  /** An enum's value, also by its label or in another spelling. */
  #choiceOf(key: string, values: readonly string[], text: string): string {
    const isMeant = (value: string): boolean =>
      [value, labelOfValue(this.subject, key, value)].map(simplified).includes(simplified(text));
    return values.includes(text) ? text : (values.find(isMeant) ?? text);
  }

  /** An export says in its header whose clocks a column goes by. */
  #zoneOf(column: number): string {
    const named = /\((UTC|\w+\/[\w/+-]+)\)$/.exec(this.sheet.headers[column]!)?.[1];
    return isTimeZone(named) ? named : this.subject.access.wording.formats.timeZone;
  }

  async #idsOf(link: Link, cell: string, column: number): Promise<unknown> {
    const hasIds = !link.labelColumn || /(?:[\s_]id|[\s_]ID|Id)s?$/.test(this.sheet.headers[column]!);
    const ids: number[] = [];
    for (const written of namesIn(link, cell.replaceAll('\0', ''))) {
      const name = hasIds && /^\d+$/.test(written) ? `#${written}` : written;
      const known = this.#named.get(`${link.key} ${name}`);
      const [row, another] = known ? [known] : await rowsNamed(link, name);
      if (!row) return unread('import.noSuchRow', name);
      if (another) return unread('import.severalRows', name, `${row.label} #${row.id}`);
      this.#named.set(`${link.key} ${name}`, row);
      ids.push(row.id);
    }
    return link.isMany ? ids : ids[0];
  }
}

/** What a form would send for a field that is left empty. */
function blankFor({ kind, isNullable, isOptional }: Field, link: Link | undefined): unknown {
  if (isNullable) return null;
  if (isOptional) return undefined;
  if (link?.isMany) return [];
  return kind === 'boolean' ? false : kind === 'text' ? '' : undefined;
}

function unread(
  key: `import.${'noDate' | 'noNumber' | 'noSuchRow' | 'severalRows'}`,
  cell: string,
  example = '',
): Unreadable {
  return new Unreadable((label: Phrase) => phrase(key, { label, text: cell.slice(0, 100), example }));
}
