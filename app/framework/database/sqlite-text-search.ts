import type Sqlite from 'better-sqlite3';
import { sql, type RawBuilder } from 'kysely';
import { PlinthError } from '../plinth-error.js';
import {
  expressionFor,
  hasSpellings,
  inAnyOf,
  INDEX_PREFIX,
  patternFor,
  spellingsOf,
  type Execute,
  type TextSearch,
} from './text-search.js';

interface Trigger {
  name: string;
  sql: string;
}

const EVENTS = ['insert', 'update', 'delete'] as const;
const MOST_TRIGRAMS = 30;

/**
 * The index is an FTS5 table that knows which rows have each run of three characters, and triggers keep it current.
 * It has no copy of the text and no positions, so it only names candidates, which are then read.
 */
export class SqliteTextSearch implements TextSearch {
  readonly #findTrigger: Sqlite.Statement<[table: string], Trigger>;

  constructor(file: Sqlite.Database) {
    // SQLite's own lower() knows ASCII alone.
    file.function('unicode_lower', { deterministic: true }, (text) =>
      typeof text === 'string' ? text.toLowerCase() : text,
    );
    let last = { source: '', expression: /(?:)/ };
    file.function('lower_matches', { deterministic: true }, (text: unknown, source: string) => {
      if (source !== last.source) last = { source, expression: new RegExp(source) };
      return Number(typeof text === 'string' && last.expression.test(text.toLowerCase()));
    });
    const query = `select name, sql from sqlite_schema
      where tbl_name = ? and type = 'trigger' and name glob '${INDEX_PREFIX}*_insert'`;
    this.#findTrigger = file.prepare(query);
  }

  contains(table: string, columns: readonly string[], text: string): RawBuilder<boolean> {
    const matches = inAnyOf(table, columns, conditionFor(text));
    const trigrams = trigramsOf(text);
    const index = trigrams && this.#indexOn(table, columns);
    if (!index) return matches;
    const candidates = sql`select rowid from ${sql.id(index)}(${trigrams})`;
    return sql`(${sql.id(table, 'id')} in (${candidates}) and ${matches})`;
  }

  async createIndex(execute: Execute, table: string, columns: readonly string[]): Promise<void> {
    await assertIntegerId(execute, table);
    const index = sql.id(nameFor(table));
    const slots = sql.join(columns.map((_, at) => sql.id(`text${at}`)));
    const sources = ['id', ...columns];
    const valuesOf = (row: string): RawBuilder<unknown> => sql.join(sources.map((name) => sql.id(row, name)));
    const add = sql`insert into ${index} (rowid, ${slots}) values (${valuesOf('new')});`;
    const remove = sql`insert into ${index} (${index}, rowid, ${slots}) values ('delete', ${valuesOf('old')});`;
    const on = sql`on ${sql.id(table)}`;
    const triggers = {
      insert: sql`after insert ${on} begin ${add} end`,
      update: sql`after update of ${sql.join(sources.map((name) => sql.id(name)))} ${on} begin ${remove} ${add} end`,
      delete: sql`after delete ${on} begin ${remove} end`,
    };

    const options = sql`content = '', tokenize = trigram, detail = none, columnsize = 0`;
    await execute(sql`create virtual table ${index} using fts5(${slots}, ${options})`);
    await execute(
      sql`insert into ${index} (rowid, ${slots}) select ${valuesOf(table)} from ${sql.id(table)}`,
    );
    for (const event of EVENTS)
      await execute(sql`create trigger ${sql.id(`${nameFor(table)}_${event}`)} ${triggers[event]}`);
  }

  async dropIndex(execute: Execute, table: string): Promise<void> {
    for (const index of new Set([nameFor(table), this.#indexOn(table) ?? nameFor(table)])) {
      for (const event of EVENTS) await execute(sql`drop trigger if exists ${sql.id(`${index}_${event}`)}`);
      await execute(sql`drop table if exists ${sql.id(index)}`);
    }
  }

  /** It asks the trigger, which follows a table or column that is renamed, and goes with a table that is rebuilt. */
  #indexOn(table: string, columns: readonly string[] = []): string | undefined {
    const trigger = this.#findTrigger.get(table);
    if (!trigger || !columns.every((name) => trigger.sql.includes(`"new"."${name}"`))) return undefined;
    return trigger.name.replace(/_insert$/, '');
  }
}

/** FTS5 reserves an index's name with `_data`, `_content` and the like after it, which is how tables' names end too. */
function nameFor(table: string): string {
  return `${INDEX_PREFIX}${table}_fts`;
}

/** With any other id, the triggers would refuse each new row. */
async function assertIntegerId(execute: Execute, table: string): Promise<void> {
  const [id] = await execute(
    sql<{ type: string }>`select type from pragma_table_info(${table}) where name = 'id'`,
  );
  if (!id || /int/i.test(id.type)) return;
  throw new PlinthError(
    'E_DATABASE',
    `The id of ${table} is ${id.type}, but on SQLite a text index needs an integer`,
  );
}

function conditionFor(text: string): (column: RawBuilder<unknown>) => RawBuilder<unknown> {
  const lower = text.toLowerCase();
  // LIKE is much faster than a call into JavaScript, but ignores case only for ASCII.
  const isAscii = /^[ -~]*$/.test(text);
  if (!hasSpellings(text)) {
    return (column) =>
      isAscii ? like(column, patternFor(text)) : sql`instr(unicode_lower(${column}), ${lower}) > 0`;
  }
  const expression = expressionFor(lower);
  return (column) => {
    const matches = sql`lower_matches(${column}, ${expression})`;
    if (!isAscii) return matches;
    const withAnySpace = like(column, patternFor(text).replaceAll(' ', '_'));
    return sql`${withAnySpace} and (${like(column, patternFor(text))} or ${matches})`;
  };
}

function like(column: RawBuilder<unknown>, pattern: string): RawBuilder<unknown> {
  return sql`${column} like ${pattern} escape '\\'`;
}

/** An FTS5 query for the rows that have the text's trigrams, each in some spelling. */
function trigramsOf(text: string): string {
  const characters = spellingsOf(text);
  const terms = new Set<string>();
  for (let at = 0; at + 3 <= characters.length && terms.size < MOST_TRIGRAMS; at++) {
    const three = characters.slice(at, at + 3);
    // A word's edge rules out few rows, and would cost a look-up for each kind of space.
    if (at > 0 && (three[0]!.includes(' ') || three[2]!.includes(' '))) continue;
    const runs = three.reduce((starts, spellings) =>
      starts.flatMap((start) => spellings.map((next) => start + next)),
    );
    // In quotes, nothing is an operator.
    const trigrams = runs.map((run) => `"${Array.from(run).slice(0, 3).join('').replaceAll('"', '""')}"`);
    terms.add(`(${[...new Set(trigrams)].join(' OR ')})`);
  }
  return [...terms].join(' AND ');
}
