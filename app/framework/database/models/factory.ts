import { sql, type Insertable } from 'kysely';
import type { Class, Token } from '../../container/token.js';
import { PlinthError } from '../../plinth-error.js';
import type { BaseModel, Row } from '../base-model.js';
import { Database, type Tables } from '../database.js';
import { defined } from '../row-writes.js';

/** Where a factory's rows go: a test's app, a container, or in a seed the database. */
export type FactoryTarget = Database | { resolve<T>(token: Token<T>): T };

interface Maker {
  create(target: FactoryTarget): Promise<object>;
}

/** A row's values. A factory in a column's place stands for the id of a new row of its own. */
export type FactoryValues<Table extends keyof Tables> = {
  [C in keyof Insertable<Tables[Table]>]: Insertable<Tables[Table]>[C] | Maker;
};

type Changes<Table extends keyof Tables> =
  Partial<FactoryValues<Table>> | ((n: number) => Partial<FactoryValues<Table>>);

/**
 * Makes rows for tests and seeds. `n` is another number for each, also if a seed runs again.
 *
 * @example
 * const articles = new Factory(ArticleModel, (n) => ({ title: `Article ${n}`, body: 'Text', authorId: users }));
 * await articles.create(app, { title: 'Mine' });
 */
export class Factory<Table extends keyof Tables> {
  readonly #model: Class<BaseModel<Table>>;
  readonly #usual: (n: number) => FactoryValues<Table>;
  readonly #counts = new WeakMap<Database, number>();

  constructor(model: Class<BaseModel<Table>>, values: (n: number) => FactoryValues<NoInfer<Table>>) {
    this.#model = model;
    this.#usual = values;
  }

  /** Makes a row and the rows that it refers to, or none of them. */
  async create(target: FactoryTarget, changes: Changes<Table> = {}): Promise<Row<Table>> {
    const model = this.#modelIn(target);
    return model.transaction(async () => {
      const n = await this.#next(model);
      const values: Record<string, unknown> = {
        ...this.#usual(n),
        ...defined(typeof changes === 'function' ? changes(n) : changes),
      };
      for (const [column, value] of Object.entries(values))
        if (isMaker(value)) values[column] = ((await value.create(target)) as { id: unknown }).id;
      return model.create(values as never);
    });
  }

  async createMany(target: FactoryTarget, count: number, changes?: Changes<Table>): Promise<Row<Table>[]> {
    return this.#modelIn(target).transaction(async () => {
      const rows: Row<Table>[] = [];
      while (rows.length < count) rows.push(await this.create(target, changes));
      return rows;
    });
  }

  #modelIn(target: FactoryTarget): BaseModel<Table> {
    if (!(target instanceof Database)) return target.resolve(this.#model);
    if (this.#model.length <= 1) return new this.#model(target as never);
    throw new PlinthError(
      'E_UNRESOLVABLE_DEPENDENCY',
      `${this.#model.name} needs more than the database. Give its factory the app.`,
    );
  }

  async #next(model: object): Promise<number> {
    const { db, table } = model as { db: Database; table: string };
    const [last] = await db.raw`select id from ${sql.id(table)} order by id desc limit 1`;
    const n = Math.max(this.#counts.get(db) ?? 0, typeof last?.id === 'number' ? last.id : 0) + 1;
    this.#counts.set(db, n);
    return n;
  }
}

function isMaker(value: unknown): value is Maker {
  return typeof (value as Partial<Maker> | null | undefined)?.create === 'function';
}
