import type { z } from 'zod';
import type { Row } from '../database/base-model.js';
import type { Tables } from '../database/database.js';
import type { Model } from '../database/models/model.js';
import type { Where } from '../database/models/query-types.js';
import type { Column } from '../database/models/relations.js';
import type { Page } from '../database/paginate.js';
import type { Values } from '../database/row-writes.js';
import type { HttpResponse } from '../http/http-response.js';
import { encodeFields } from '../http/parsers/encode-fields.js';
import type { RouteName } from '../urls/route-names.js';
import type { ExpectedVersion } from '../validation/version.js';
import { SUBJECT, type Access } from './access.js';
import { choicesFor, type Choices } from './choices.js';
import { csvResponse } from './export.js';
import { Listing, PLENTY } from './listing.js';
import type { Policy } from './policy.js';
import type { ListQuery, Related } from './schemas.js';
import { shown } from './shown.js';
import { fileResponse } from './stored-files.js';
import { Subject } from './subject.js';
import { createRow, deleteRows, updateRow } from './writes.js';

export interface ResourceOptions<Table extends keyof Tables, Input, Output> {
  model: Model<Table>;
  policy: Policy<Table>;
  /** The form's schema. An import is judged by it too. */
  input: z.ZodObject & z.ZodType<Input>;
  /** The columns and relations that pages, the API and an export get. */
  output: z.ZodObject & z.ZodType<Output>;
  /** The columns in which `q` looks. */
  search?: readonly Column<Table>[];
  /** The column that gets the id of the user who adds a row. */
  owner?: Column<Table>;
  /** The column that names a row's parent. Only those who may read that may read the row. */
  parent?: Column<Table>;
  /** Lets those who may add rows import them. `listRoute` names the page that an import leads back to. */
  imports?: { listRoute: RouteName };
  /** It runs in the write's transaction, so a job that it dispatches is queued only if the row is saved. */
  onCreate?(row: Row<Table>): unknown;
  onUpdate?(row: Row<Table>, before: Row<Table>): unknown;
}

/** A row as a resource gives it. */
export type Shown<Output> = Output & { mayChange: boolean; mayDelete: boolean };

/** What a form needs besides its row. */
export interface ResourceForm {
  /** By the field's name, such as `tagIds`. */
  choices: Record<string, Choices>;
}

/** What a list's page needs. */
export interface ResourceList<Output, Query = ListQuery> extends Page<Shown<Output>>, ResourceForm {
  /** Whether there are more rows than `total`. Counting stops 1,000 rows after the page's start. */
  isCapped: boolean;
  /** The search, the filters and the sort. */
  query: Query;
  isFiltered: boolean;
  /** A link to this list with another page or sort, which keeps the rest of the query. */
  link(changes: ListQuery): string;
  mayCreate: boolean;
}

/** Values that all rows in question have, such as the id of their parent. */
type Within<Table extends keyof Tables> = Partial<Row<Table>>;
type Key<Table extends keyof Tables> = number | (Within<Table> & { id: number });

/**
 * A model's rows as the acting user may have them. Every method but `purge()` goes by the policy: a row that the user
 * may not read is a 404, and anything else that is not allowed a 403.
 */
export abstract class Resource<Table extends keyof Tables, Input, Output> {
  readonly table: Table;
  /** @internal */
  readonly [SUBJECT]: Subject;

  constructor(access: Access, options: ResourceOptions<Table, Input, Output>) {
    this[SUBJECT] = new Subject(access, options as never);
    this.table = this[SUBJECT].table as Table;
  }

  async find(key: Key<Table>): Promise<Shown<Output>> {
    return this.#shown(await this[SUBJECT].findOrFail(valuesOf(key)));
  }

  /** The id and the label of the parent that `within` names. */
  parentOf(within: Within<Table>): Promise<Related> {
    return this[SUBJECT].parentOrFail(within);
  }

  /** One page with the exact total, for an API. */
  async page(query: ListQuery, within: Within<Table> = {}): Promise<Page<Shown<Output>>> {
    const page = await (await this.#listing(query, within)).page({ isExact: true });
    return { ...page, items: (await shown(this[SUBJECT], page.items)) as never };
  }

  /** One page for a view. Its time does not grow with the table. */
  async list<Query extends ListQuery>(
    query: Query,
    within: Within<Table> = {},
  ): Promise<ResourceList<Output, Query>> {
    const subject = this[SUBJECT];
    const listing = await this.#listing(query, within);
    const { items, page, perPage, total } = await listing.page({ isExact: false });
    const kept = { ...query, q: query.q || undefined, page: undefined };
    const counted = (page - 1) * perPage + PLENTY;
    return {
      items: (await shown(subject, items)) as never,
      page,
      perPage,
      total: Math.min(total, counted),
      isCapped: total > counted,
      query: kept,
      isFiltered: listing.isFiltered,
      link: (changes) => `?${encodeFields({ ...kept, ...changes })}`,
      mayCreate: subject.may('create'),
      choices: await choicesFor(subject, { chosen: query as Values }),
    };
  }

  /** For a parent's page: the newest rows, or nothing if the user may read none. */
  async listUnder(within: Within<Table>): Promise<ResourceList<Output> | undefined> {
    return this[SUBJECT].isClosed ? undefined : this.list({}, within);
  }

  /** A download of the whole list, streamed. */
  async csv(query: ListQuery, within: Within<Table> = {}): Promise<HttpResponse> {
    return csvResponse(this[SUBJECT], await this.#listing(query, within));
  }

  /** Sends the file that a row has in this field. */
  async file(key: Key<Table>, field: string): Promise<HttpResponse> {
    return fileResponse(this[SUBJECT], await this[SUBJECT].findOrFail(valuesOf(key)), field);
  }

  /** For the form of a new row, if the user may add one. */
  async newForm(): Promise<ResourceForm> {
    this[SUBJECT].authorize('create');
    return { choices: await choicesFor(this[SUBJECT], {}) };
  }

  /** For the form of this row, if the user may change it. */
  async editForm({ id }: { id: number }): Promise<ResourceForm> {
    const row = await this[SUBJECT].findOrFail({ id });
    this[SUBJECT].authorize('change', row);
    return { choices: await choicesFor(this[SUBJECT], { row }) };
  }

  async create(input: Input, within: Within<Table> = {}): Promise<Shown<Output>> {
    return this.#shown(await createRow(this[SUBJECT], input as Values, within));
  }

  async update(
    key: Key<Table>,
    changes: { [Name in keyof Input]?: Input[Name] | undefined },
    version?: ExpectedVersion,
  ): Promise<Shown<Output>> {
    return this.#shown(await updateRow(this[SUBJECT], valuesOf(key), changes, version));
  }

  async delete(key: Key<Table>, version?: ExpectedVersion): Promise<void> {
    const { id, ...within } = valuesOf(key);
    await this[SUBJECT].findOrFail({ id, ...within });
    await deleteRows(this[SUBJECT], [id], () => this.#mayGo({ id, ...within }), version);
  }

  /** Deletes all of these rows or none, and gives their number. One that is gone already is passed over. */
  deleteMany(ids: readonly number[], within: Within<Table> = {}): Promise<number> {
    // Two who lock in the same order cannot wait for each other.
    const ordered = ids.toSorted((a, b) => a - b);
    return deleteRows(this[SUBJECT], ordered, (id) => this.#mayGo({ ...within, id }));
  }

  /** For a job or a command: deletes these rows, with their children and files, whatever the policy says. */
  async purge(where: Where<Table>): Promise<number> {
    const { model } = this[SUBJECT].declared;
    let count = 0;
    for await (const { id } of model.each({ where }))
      count += await deleteRows(this[SUBJECT], [id], () => model.find(id, { where }));
    return count;
  }

  async #listing(query: ListQuery, within: Values): Promise<Listing> {
    await this[SUBJECT].parentIn(within);
    return Listing.of(this[SUBJECT], query, within);
  }

  async #mayGo(key: Values): Promise<boolean> {
    const row = await this[SUBJECT].find(key);
    if (row) this[SUBJECT].authorize('delete', row);
    return row !== undefined;
  }

  async #shown(row: Values): Promise<Shown<Output>> {
    return (await shown(this[SUBJECT], [row]))[0] as never;
  }
}

function valuesOf(key: number | object): Values {
  return typeof key === 'object' ? (key as Values) : { id: key };
}
