// Compiled by controllers/types.test.ts, and never run.
import { belongsTo, Factory, hasMany, Model, type Where } from 'plinth-mvc/database';
import { expectTypeOf } from 'vitest';
import { PersonModel, TicketModel } from './desk.js';

declare const tickets: TicketModel;
declare const people: PersonModel;
type Person = { id: number; name: string };

const ticket = await tickets.findOrFail(1, {
  with: {
    owner: true,
    helper: true,
    reply: { with: { author: true } },
    categories: { where: (row) => row('name', '=', 'a') },
  },
  count: { replies: true },
});
expectTypeOf(ticket.owner).toEqualTypeOf<Person>();
expectTypeOf(ticket.helper).toEqualTypeOf<{ email: string } | null>();
expectTypeOf(ticket.reply).toEqualTypeOf<{ id: number; author: Person } | null>();
expectTypeOf(ticket.categories).toEqualTypeOf<Person[]>();
expectTypeOf(ticket.repliesCount).toBeNumber();
expectTypeOf(ticket).not.toHaveProperty('replies');
expectTypeOf(await tickets.findOrFail(1)).not.toHaveProperty('owner');
expectTypeOf((await tickets.about('a'))[0]!.owner).toEqualTypeOf<Person>();
expectTypeOf(
  (await tickets.findOrFail(1, { with: { owner: { where: { id: 1 } } } })).owner,
).toEqualTypeOf<Person | null>();
expectTypeOf(
  (await people.page({}, { orderBy: '-name', where: (row) => row('id', '>', 1) })).items[0]!.email,
).toBeString();
expectTypeOf(await tickets.load([{ ownerId: 1 }], { with: { owner: true } })).toEqualTypeOf<
  { ownerId: number; owner: Person }[]
>();
declare const scope: Where<'tickets'> | undefined;
await tickets.all({ where: scope, orderBy: ['cost', '-id'] });

declare const flag: boolean;
const [either, spread, narrowed] = [
  await tickets.findOrFail(1, { with: flag ? { owner: true } : { replies: true } }),
  await tickets.findOrFail(1, {
    with: { ...(flag && { owner: true as const }) },
    count: { ...(flag && { replies: true as const }) },
  }),
  await tickets.findOrFail(1, { with: { owner: flag ? true : { where: { id: 1 } } } }),
] as const;
expectTypeOf(either.owner).toEqualTypeOf<Person | undefined>();
expectTypeOf(spread.owner).toEqualTypeOf<Person | undefined>();
expectTypeOf(spread.repliesCount).toEqualTypeOf<number | undefined>();
expectTypeOf(narrowed.owner).toEqualTypeOf<Person | null>();
// @ts-expect-error: it may load nothing
await tickets.findOrFail(1, flag ? { with: { owner: true } } : undefined);

// @ts-expect-error: no such relation
await tickets.all({ with: { owner: true, ownr: true } });
// @ts-expect-error: no such nested relation
await tickets.all({ with: { replies: { with: { author: true, editor: true } } } });
// @ts-expect-error: it has none
await people.all({ with: { owner: true } });
// @ts-expect-error: no such option
await tickets.all({ orderBy: 'id', wher: { id: 1 } });
// @ts-expect-error: no such column
await tickets.all({ where: { cost: 1, ownrId: 1 } });
// @ts-expect-error: no such column
await tickets.all({ orderBy: '-price' });
// @ts-expect-error: it has no join table
await tickets.sync(1, 'replies', []);
// @ts-expect-error: no such column
hasMany('replies', 'tickedId');
// @ts-expect-error: a column is missing
export const nameless = new Factory(PersonModel, () => ({ name: 'Ada' }));

class Mistyped extends Model<'tickets'> {
  protected readonly table = 'tickets';
  readonly relations = { owner: belongsTo('people', 'ownrId') };
}
declare const mistyped: Mistyped;
// @ts-expect-error: its key is no column
await mistyped.all({ with: { owner: true } });
