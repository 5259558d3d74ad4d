// The example app with three resources of its own. `as()` works with them as a job does, for one user.
import { Container, injectable, provide, UploadedFile } from 'plinth-mvc';
import { belongsTo, Database, manyToMany, Model } from 'plinth-mvc/database';
import { provideJobs } from 'plinth-mvc/jobs';
import {
  Access,
  fileInfo,
  importJobs,
  Imports,
  moneyIn,
  provideImports,
  provideResources,
  queryOf,
  range,
  related,
  Resource,
} from 'plinth-mvc/resources';
import { z } from 'zod';
import { Translations } from '../../../app/framework/i18n/translations.js';
import { UserModel } from '../../../app/models/user-model.js';
import { startApp } from '../../app/start-app.js';
import { folderWith } from '../harness.js';

export const money = moneyIn('EUR');
const state = z.enum(['new', 'on-hold']);
const moment = z.date().transform((date) => date.toISOString());
const ownOrAdmin = (user) => user !== null && (user.isAdmin || { ownerId: user.id });
const byUsers = { create: (user) => user !== null, change: (user) => user !== null };

@injectable()
class PartModel extends Model<any> {
  protected readonly table = 'parts';
}

@injectable()
class OrderModel extends Model<any> {
  protected readonly table = 'orders';
  protected override readonly versionColumn = 'version';
  readonly relations = {
    main: belongsTo('parts', 'mainId', ['id', 'name']),
    parts: manyToMany('parts', { through: 'orderParts', columns: ['id', 'name'] }),
  };
}

@injectable()
class NoteModel extends Model<any> {
  protected readonly table = 'notes';
  readonly relations = { order: belongsTo('orders', 'orderId', ['id', 'title']) };
}

@injectable()
class Parts extends Resource<any, any, any> {
  constructor(access: Access, model: PartModel) {
    const input = z.object({ name: z.string() });
    const policy = { ...byUsers, read: ownOrAdmin };
    super(access, { model, policy, input, output: input.extend({ id: z.int() }), owner: 'ownerId' });
  }
}

export const orderInput = z.object({
  title: z.string().trim().min(1),
  code: z.string().nullish(),
  remark: z.string().nullish(),
  state: state.default('new'),
  cost: money.input.nullish(),
  weight: z.number().nullish(),
  isPaid: z.boolean().nullish(),
  due: z.iso.date().nullish(),
  seen: moment.nullish(),
  scan: z.instanceof(UploadedFile).optional(),
  mainId: z.int().nullish(),
  partIds: z.array(z.int()).optional(),
});
const orderOutput = z.object({
  id: z.int(),
  title: z.string(),
  code: z.string().nullable(),
  remark: z.string().nullable(),
  state,
  cost: money.output.nullable(),
  weight: z.number().nullable(),
  isPaid: z.boolean().nullable(),
  due: z.iso.date().nullable(),
  seen: z.iso.datetime().nullable(),
  scan: fileInfo.nullable(),
  main: related.nullable(),
  parts: z.array(related),
});
export const orderQuery = queryOf({
  sort: ['title', 'cost'],
  filters: { state, due: range(z.iso.date()), partIds: z.int() },
});

/** What a test can change while its app runs. */
export class Rules {
  policy: any = { ...byUsers, read: ownOrAdmin, change: (user, order) => user.isAdmin || !order.isPaid };
  onCreate = (_order: any): unknown => undefined;
}

@injectable()
class Orders extends Resource<any, any, any> {
  constructor(access: Access, model: OrderModel, rules: Rules) {
    super(access, {
      model,
      policy: rules.policy,
      input: orderInput,
      output: orderOutput,
      search: ['title'],
      owner: 'ownerId',
      imports: { listRoute: 'home' },
      onCreate: (order) => rules.onCreate(order),
    });
  }
}

@injectable()
class Notes extends Resource<any, any, any> {
  constructor(access: Access, model: NoteModel) {
    const input = z.object({ scan: z.instanceof(UploadedFile).optional() });
    const output = z.object({ id: z.int(), scan: fileInfo.nullable() });
    super(access, { model, policy: { ...byUsers, read: () => true }, input, output, parent: 'orderId' });
  }
}

export async function workshop() {
  const rules = new Rules();
  const app = await startApp({
    providers: [
      provide(Rules, { useValue: rules }),
      provideResources({ parts: Parts, orders: Orders, notes: Notes }),
      provideImports(),
      ...provideJobs({ jobs: importJobs, runInWeb: false }),
    ],
  });
  const db = app.resolve(Database);
  await createTables(db);
  const as = async (name: string | null, language = 'en', timeZone = 'UTC') => {
    const scope = Container.scopeOf(app.app.container);
    const [users, email] = [app.resolve(UserModel), `${name}@example.com`];
    const values = { name: name!, email, passwordHash: '', isAdmin: name === 'admin' };
    const user = name && ((await users.findByEmail(email)) ?? (await users.create(values)));
    await scope
      .resolve(Access)
      .actAs(user ? String(user.id) : null, app.resolve(Translations).wordingFor(language, timeZone));
    const [parts, orders, notes] = [scope.resolve(Parts), scope.resolve(Orders), scope.resolve(Notes)];
    return { parts, orders, notes, imports: scope.resolve(Imports), id: user && user.id };
  };
  return { app, db, rules, as, ann: await as('ann'), bob: await as('bob'), admin: await as('admin') };
}

export function upload(content: string | Uint8Array, clientFilename = 'rows.csv') {
  const path = `${folderWith({ file: content })}/file`;
  return new UploadedFile({ path, size: Buffer.byteLength(content), clientFilename });
}

async function createTables(db: Database) {
  await db.createTable('parts').addColumn('name', 'text').addColumn('ownerId', 'bigint').execute();
  let orders = db.createTable('orders');
  for (const name of ['title', 'remark', 'state', 'due', 'seen']) orders = orders.addColumn(name, 'text');
  await orders
    .addColumn('code', 'text', (column) => column.unique())
    .addColumn('cost', 'bigint')
    .addColumn('weight', 'numeric')
    .addColumn('isPaid', 'boolean')
    .addColumn('scan', 'jsonb')
    .addColumn('mainId', 'bigint', (column) => column.references('parts.id'))
    .addColumn('ownerId', 'bigint')
    .addColumn('version', 'integer', (column) => column.notNull().defaultTo(1))
    .execute();
  await db.schema
    .createTable('orderParts')
    .addColumn('orderId', 'bigint', (column) => column.references('orders.id').onDelete('cascade'))
    .addColumn('partId', 'bigint', (column) => column.references('parts.id').onDelete('cascade'))
    .addPrimaryKeyConstraint('orderPartsByOrder', ['orderId', 'partId'])
    .execute();
  await db
    .createTable('notes')
    .addColumn('scan', 'jsonb')
    .addColumn('orderId', 'bigint', (column) => column.references('orders.id').onDelete('cascade'))
    .execute();
}
