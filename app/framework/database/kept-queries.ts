import type { CompiledQuery } from 'kysely';

/** Stands for one of a run's values while its query is built. */
class Slot {
  constructor(readonly at: number) {}
}

export type Build = (...slots: never[]) => CompiledQuery;

const MOST = 500;

/** The SQL of queries that always have one shape. Building a query costs more than SQLite takes to run it. */
export class KeptQueries {
  readonly #compiled = new Map<string, CompiledQuery>();

  /** `key` must tell the query from any other that `build` could give. */
  get(key: string, values: readonly unknown[], build: Build): CompiledQuery {
    let kept = this.#compiled.get(key);
    if (!kept) {
      if (this.#compiled.size >= MOST) this.#compiled.clear();
      kept = build(...values.map((_, at) => new Slot(at) as never));
      this.#compiled.set(key, kept);
    }
    const { sql, query, queryId } = kept;
    const parameters = kept.parameters.map((each) => (each instanceof Slot ? values[each.at] : each));
    return { sql, query, queryId, parameters };
  }
}
