import { sql } from 'kysely';
import type { z } from 'zod';
import type { User } from '../auth/users.js';
import type { Database } from '../database/database.js';
import { allOf, conditionOf, type Condition, type Options } from '../database/models/clauses.js';
import type { Relations } from '../database/models/relations.js';
import type { Values } from '../database/row-writes.js';
import { NotFoundError } from '../http/http-error.js';
import { PlinthError } from '../plinth-error.js';
import { labelIn } from '../validation/labels.js';
import type { ExpectedVersion } from '../validation/version.js';
import { SUBJECT, type Access } from './access.js';
import { fieldsOf, type Field } from './fields.js';
import { Link } from './link.js';
import type { Related } from './schemas.js';

type Rule = 'read' | 'create' | 'change' | 'delete';

/** A resource's options, with the loose types that this folder works with. */
export interface Declared {
  model: {
    table: string;
    relations?: Relations;
    versionColumn: string;
    find(id: unknown, options: Options): Promise<Values | undefined>;
    lock(id: unknown): Promise<Values | undefined>;
    each(options: Options): AsyncGenerator<Values>;
    load(rows: Values[], options: Options): Promise<Values[]>;
    create(values: Values): Promise<Values>;
    update(id: unknown, changes: Values, version?: ExpectedVersion): Promise<Values>;
    delete(id: unknown, version?: ExpectedVersion): Promise<boolean>;
    sync(id: unknown, relation: string, ids: number[]): Promise<void>;
  };
  policy: Partial<Record<Rule, (user: User | null, row?: Values) => unknown>>;
  input: z.ZodObject;
  output: z.ZodObject;
  search?: readonly string[];
  owner?: string;
  parent?: string;
  imports?: { listRoute: string };
  onCreate?(row: Values): unknown;
  onUpdate?(row: Values, before: Values): unknown;
}

/** One resource's table as the acting user has it: its fields and links, and what the policy says. */
export class Subject {
  readonly table: string;
  readonly db: Database;
  readonly links: Link[];
  readonly parentLink: Link | undefined;
  #inputs: Field[] | undefined;
  #outputs: Field[] | undefined;

  constructor(
    readonly access: Access,
    readonly declared: Declared,
  ) {
    const { table, relations = {} } = declared.model;
    [this.table, this.db] = [table, access.db];
    if (!access.tables.includes(table))
      throw this.#mistake('is not among those that provideResources() gets. List it in config/resources.ts');
    this.links = Object.entries(relations)
      .filter(([, { kind }]) => kind === 'belongsTo' || kind === 'manyToMany')
      .map(([name, relation]) => new Link(access, table, name, relation));
    const hidden = Object.keys(relations).find((name) => name in declared.input.shape);
    if (hidden)
      throw this.#mistake(`has a field and a relation named ${hidden}. Give the relation another name`);
    this.parentLink = this.linkFor(declared.parent);
    if (declared.parent && !this.parentLink)
      throw this.#mistake(
        `has the parent ${declared.parent}, so its model needs a belongsTo() with that key`,
      );
  }

  static of(access: Access, table: string): Subject | undefined {
    return access.resourceOf<{ [SUBJECT]: Subject }>(table)?.[SUBJECT];
  }

  get inputs(): Field[] {
    return (this.#inputs ??= fieldsOf(this.declared.input));
  }

  get outputs(): Field[] {
    return (this.#outputs ??= fieldsOf(this.declared.output));
  }

  /** The rows that the policy lets the user read, under a parent that the user may read. */
  get readable(): Condition {
    const scope = this.#ask('read');
    const own = typeof scope === 'boolean' ? sql<boolean>`${sql.raw(String(scope))}` : conditionOf(scope);
    const parent = this.#parent;
    if (!parent) return own;
    const isItsParent = sql`${sql.id(parent.table, 'id')} = ${sql.id(this.table, this.parentLink!.key)}`;
    return sql`(${own} and exists (select 1 from ${sql.id(parent.table)} where ${isItsParent} and ${parent.readable}))`;
  }

  /** Whether the user may read no row, whatever the table holds. */
  get isClosed(): boolean {
    return this.#ask('read') === false || (this.#parent?.isClosed ?? false);
  }

  /** By its name in the input, such as `categoryId` or `tagIds`. */
  linkFor(key: string | undefined): Link | undefined {
    return this.links.find((link) => link.key === key);
  }

  /** What a spreadsheet calls a field: its label, unless another field has that too. */
  headerOf(key: string, wording = this.access.wording): string {
    const label = labelIn(wording, key);
    return this.inputs.some((other) => other.key !== key && labelIn(wording, other.key) === label)
      ? key
      : label;
  }

  may(rule: Exclude<Rule, 'read'>, row?: Values): boolean {
    return this.#ask(rule === 'delete' && !this.declared.policy.delete ? 'change' : rule, row) === true;
  }

  authorize(rule: Exclude<Rule, 'read'>, row?: Values): void {
    if (!this.may(rule, row)) throw this.access.refusal();
  }

  /** The row with these values, one of which is its id, if the user may read it. */
  find({ id, ...within }: Values): Promise<Values | undefined> {
    return this.declared.model.find(id, { where: allOf([conditionOf(within), this.readable]) });
  }

  async findOrFail(key: Values): Promise<Values> {
    return (await this.find(key)) ?? this.#missing();
  }

  /** The parent that these values name, if they name one. */
  async parentIn(values: Values): Promise<Related | undefined> {
    const link = this.parentLink;
    if (!link || !(link.key in values)) return undefined;
    return (await link.among(link.idsIn(values)))[0] ?? this.#missing();
  }

  async parentOrFail(values: Values): Promise<Related> {
    const parent = await this.parentIn(values);
    if (!parent) throw this.#mistake('was asked for a parent, and has none, or was not given its id');
    return parent;
  }

  get #parent(): Subject | undefined {
    return this.parentLink && Subject.of(this.access, this.parentLink.table);
  }

  /** A guest who can read nothing is asked to log in, whether there is such a row or not. */
  #missing(): never {
    throw !this.access.user && this.isClosed ? this.access.refusal() : new NotFoundError();
  }

  /** A promise or `undefined` must never pass for a yes, or for a condition that all rows meet. */
  #ask(rule: Rule, row?: Values): boolean | object {
    const answer = this.declared.policy[rule]?.(this.access.user, row);
    const isCondition = rule === 'read' && answer instanceof Object && !(answer instanceof Promise);
    if (typeof answer === 'boolean' || isCondition) return answer;
    const wanted = rule === 'read' ? 'true, false or a condition' : 'true or false';
    throw this.#mistake(`needs a policy whose ${rule}() gives ${wanted}, and is not async`);
  }

  #mistake(problem: string): PlinthError {
    return new PlinthError('E_INVALID_RESOURCE', `The resource of ${this.table} ${problem}.`);
  }
}
