// Who may read and write a resource: from the flags, as a policy's code, and in words.
import { usageError, type Input } from '../../command.js';
import type { Changes } from '../changes.js';
import type { ExistingApp, KnownModel } from '../existing-app.js';
import { kebabOf, parentKeyOf } from '../relations.js';

/** From the widest to the narrowest. */
const CIRCLES = ['anyone', 'users', 'owner', 'admins'] as const;
export type Circle = (typeof CIRCLES)[number];

export interface Rights {
  read: Circle;
  write: Circle;
  /** The first flag that was given, if any. */
  flag: string | undefined;
}

export function rightsFrom(app: ExistingApp, flags: Input['flags']): Rights {
  const read = circleIn(app, 'read', flags.read ?? 'anyone', CIRCLES);
  const usual = narrowest(read, app.hasAccounts ? 'users' : 'anyone');
  const write = flags.write === undefined ? usual : circleIn(app, 'write', flags.write, CIRCLES.slice(1));
  if (read === 'admins' && write !== 'admins')
    throw usageError(
      'With --read admins, only admins can write. For rows that users add and see, use --read owner.',
    );
  return { read, write, flag: ['--read', '--write'].find((flag) => flag.slice(2) in flags) };
}

export function narrowest(...circles: Circle[]): Circle {
  return CIRCLES.findLast((circle) => circles.includes(circle)) ?? 'anyone';
}

/** The code of a policy's rules. `item` is the variable for a row. */
export function rulesFor(
  { hasAdmins }: ExistingApp,
  { read, write }: Omit<Rights, 'flag'>,
  item: string,
): Record<string, string> {
  const rule = (circle: Circle, parameters: string, isOwn: string): string =>
    ({
      anyone: '() => true',
      users: '(user) => user !== null',
      owner: `(${parameters}) => user !== null && ${hasAdmins ? `(user.isAdmin || ${isOwn})` : isOwn}`,
      admins: '(user) => user?.isAdmin === true',
    })[circle];
  return {
    read: rule(read, 'user', '{ ownerId: user.id }'),
    create: rule(write === 'owner' ? 'users' : write, '', ''),
    change: rule(write, `user, ${item}`, `${item}.ownerId === user.id`),
  };
}

/** Who may read a model's rows, under their parents too. It is unknown where somebody has rewritten a policy. */
export function readersOf(changes: Changes, app: ExistingApp, model: KnownModel): Circle | undefined {
  const policy = changes.read(`app/policies/${kebabOf(model)}-policy.ts`);
  if (policy === undefined) return 'anyone';
  const own = CIRCLES.find((read) =>
    policy.includes(`read: ${rulesFor(app, { read, write: read }, '').read},`),
  );
  const parentTable = app.referenceOf(model.table, parentKeyOf(changes, model) ?? '');
  const parent = app.models.find(({ table }) => table === parentTable);
  const inherited = parent ? readersOf(changes, app, parent) : 'anyone';
  return own && inherited && narrowest(own, inherited);
}

export function inWords(
  { hasAdmins }: ExistingApp,
  { read, write }: Rights,
  parent: string | undefined,
): string {
  const who: Record<Circle, string> = {
    anyone: 'anyone',
    users: 'any user',
    owner: `its owner${hasAdmins ? ' and admins' : ''}`,
    admins: 'admins',
  };
  return [
    `Who may read one: ${who[read]}${parent ? `, if they may read its ${parent}` : ''}.`,
    `Who may add one: ${who[write === 'owner' ? 'users' : write]}${parent ? `, if they may read the ${parent}` : ''}.`,
    `Who may change or delete one: ${who[narrowest(read, write)]}${parent ? ', if they may read it' : ''}.`,
  ].join('\n');
}

function circleIn(app: ExistingApp, flag: string, given: unknown, allowed: readonly Circle[]): Circle {
  const circle = allowed.find((each) => each === given);
  if (!circle) throw usageError(`--${flag} takes one of ${allowed.join(', ')}, not "${String(given)}".`);
  if (circle !== 'anyone' && !app.hasAccounts)
    throw usageError(`--${flag} ${circle} needs accounts, as an app made with plinth new --accounts has.`);
  if (circle === 'admins' && !app.hasAdmins)
    throw usageError(
      `--${flag} admins needs admins. First run: plinth make:migration add-is-admin-to-users isAdmin:boolean`,
    );
  return circle;
}
