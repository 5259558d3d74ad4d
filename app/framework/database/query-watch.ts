import type { CompiledQuery } from 'kysely';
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

  run(executor: Executor, query: CompiledQuery): ReturnType<Run> {
    // Without a parent, each poll of a worker would be a trace.
    if (!currentSpan()) return this.#timed(executor, query);
    const text = withoutLiterals(query.sql);
    const attributes = { 'db.system.name': SYSTEMS[this.kind], 'db.query.text': text };
    return inSpan(summaryOf(text), { kind: 'CLIENT', attributes }, () => this.#timed(executor, query));
  }

  async #timed(executor: Executor, query: CompiledQuery): ReturnType<Run> {
    const began = performance.now();
    try {
      return await executor.run(query);
    } finally {
      const ms = performance.now() - began;
      this.log?.add(query.sql, ms, ms >= this.slowQuery);
    }
  }
}

/** Such as `SELECT articles`. */
function summaryOf(text: string): string {
  const operation = /\w+/.exec(text)?.[0].toUpperCase() ?? 'QUERY';
  const table = /\b(?:from|into|update)\s+"?(\w+)/i.exec(text)?.[1];
  return table ? `${operation} ${table}` : operation;
}
