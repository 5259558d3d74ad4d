import type { CompiledQuery, QueryResult } from 'kysely';
import type { Awaitable } from '../async.js';
import { withoutLiterals, type QueryLog } from '../logging/query-log.js';
import { currentSpan, inSpan } from '../logging/tracing.js';
import type { Engine, Executor, Run } from './engine.js';

const SYSTEMS = { sqlite: 'sqlite', postgres: 'postgresql' };

/** Times each query for the app's log, and gives it a span. */
export class QueryWatch {
  log: QueryLog | undefined;

  constructor(
    private readonly kind: Engine['kind'],
    private readonly slowQuery: number,
  ) {}

  /** With `mayRunNow`, a result that needs no waiting comes at once. */
  run(
    executor: Executor,
    query: CompiledQuery,
    { mayRunNow }: { mayRunNow: boolean },
  ): Awaitable<QueryResult<unknown>> {
    // Without a parent, each poll of a worker would be a trace.
    if (!currentSpan()) return this.#timed(executor, query, mayRunNow);
    const text = withoutLiterals(query.sql);
    const attributes = { 'db.system.name': SYSTEMS[this.kind], 'db.query.text': text };
    return inSpan(summaryOf(text), { kind: 'CLIENT', attributes }, () =>
      this.#timed(executor, query, mayRunNow),
    );
  }

  #timed(executor: Executor, query: CompiledQuery, mayRunNow: boolean): Awaitable<QueryResult<unknown>> {
    const began = performance.now();
    const result = mayRunNow && executor.runNow?.(query);
    if (!result) return this.#awaited(executor, query, began);
    this.#report(query, began);
    return result;
  }

  async #awaited(executor: Executor, query: CompiledQuery, began: number): ReturnType<Run> {
    try {
      return await executor.run(query);
    } finally {
      this.#report(query, began);
    }
  }

  #report({ sql }: CompiledQuery, began: number): void {
    const ms = performance.now() - began;
    this.log?.add(sql, ms, ms >= this.slowQuery);
  }
}

/** Such as `SELECT articles`. */
function summaryOf(text: string): string {
  const operation = /\w+/.exec(text)?.[0].toUpperCase() ?? 'QUERY';
  const table = /\b(?:from|into|update)\s+"?(\w+)/i.exec(text)?.[1];
  return table ? `${operation} ${table}` : operation;
}
