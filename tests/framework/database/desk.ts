import type { ColumnDefinitionBuilder } from 'kysely';
import {
  belongsTo,
  Factory,
  hasMany,
  hasOne,
  manyToMany,
  Model,
  type Database,
  type Generated,
} from 'plinth-mvc/database';
import { testDb } from './test-db.js';

declare module 'plinth-mvc/database' {
  interface Tables {
    people: { id: Generated<number>; name: string; email: string; passwordHash: string };
    tickets: {
      id: Generated<number>;
      subject: string;
      ownerId: number;
      helperId: number | null;
      cost: number | null;
      isOpen: Generated<boolean>;
      seenAt: string | null;
      version: Generated<number>;
      createdAt: Generated<string>;
      updatedAt: Generated<string>;
    };
    replies: {
      id: Generated<number>;
      ticketId: number;
      authorId: number;
      isPublic: boolean;
      meta: object | null;
    };
    categories: { id: Generated<number>; name: string };
  }
}

export class PersonModel extends Model<'people'> {
  protected readonly table = 'people';
}

export class CategoryModel extends Model<'categories'> {
  protected readonly table = 'categories';
  readonly relations = {
    tickets: manyToMany('tickets', { through: 'ticketCategories', columns: ['subject'] }),
  };
}

export class ReplyModel extends Model<'replies'> {
  protected readonly table = 'replies';
}

const ofReplies = { author: belongsTo('people', 'authorId') };

export class TicketModel extends Model<'tickets'> {
  protected readonly table = 'tickets';
  protected override readonly timestamps = true;
  protected override readonly versionColumn = 'version';
  readonly relations = {
    owner: belongsTo('people', 'ownerId'),
    helper: belongsTo('people', 'helperId', ['email']),
    replies: hasMany('replies', 'ticketId').nested(ofReplies),
    reply: hasOne('replies', 'ticketId', ['id']).nested(ofReplies),
    categories: manyToMany('categories', { through: 'ticketCategories' }),
  };

  about(text: string) {
    return this.all({ where: this.contains(['subject'], text), with: { owner: true } });
  }
}

const people = new Factory(PersonModel, (n) => ({
  name: `Person ${n}`,
  email: `${n}@example.com`,
  passwordHash: 'hash',
}));
const tickets = new Factory(TicketModel, (n) => ({ subject: `Ticket ${n}`, ownerId: people }));
const replies = new Factory(ReplyModel, () => ({ ticketId: tickets, authorId: people, isPublic: true }));
const categories = new Factory(CategoryModel, (n) => ({ name: `Category ${n}` }));
export const make = { people, tickets, replies, categories };

async function up(db: Database) {
  const to = (table: string) => (column: ColumnDefinitionBuilder) =>
    column.notNull().references(`${table}.id`);
  await db
    .createTable('people')
    .addColumn('name', 'text')
    .addColumn('email', 'text', (column) => column.unique())
    .addColumn('passwordHash', 'text')
    .execute();
  await db
    .createTable('tickets')
    .addColumn('subject', 'text')
    .addColumn('ownerId', 'bigint', to('people'))
    .addColumn('helperId', 'bigint')
    .addColumn('cost', 'integer')
    .addColumn('isOpen', 'boolean', (column) => column.defaultTo(true))
    .addColumn('seenAt', 'timestamptz')
    .addColumn('version', 'integer', (column) => column.defaultTo(1))
    .addColumn('createdAt', 'text')
    .addColumn('updatedAt', 'text')
    .addUniqueConstraint('oneSubjectEach', ['ownerId', 'subject'])
    .execute();
  await db
    .createTable('replies')
    .addColumn('ticketId', 'bigint', to('tickets'))
    .addColumn('authorId', 'bigint', to('people'))
    .addColumn('isPublic', 'boolean')
    .addColumn('meta', 'json')
    .execute();
  await db.createTable('categories').addColumn('name', 'text').execute();
  await db
    .createTable('ticketCategories')
    .addColumn('ticketId', 'bigint', to('tickets'))
    .addColumn('categoryId', 'bigint', to('categories'))
    .execute();
}

/** `queries` has the statements that `tickets` has run. */
export async function openDesk() {
  const db = await testDb({ migrations: { desk: { up } } });
  const queries: unknown[] = [];
  const watched = db.withPlugin({
    transformQuery: ({ node }) => node,
    transformResult: async ({ result, queryId }) => (queries.push(queryId), result),
  });
  return { db, queries, tickets: new TicketModel(watched as Database) };
}
