import type { Changes } from '../changes.js';
import { needShared } from './foundations.js';
import { parentViewOf } from './parent-page.js';
import type { Member, ResourceData } from './resource-data.js';
import { testFile } from './resource-files.js';
import { narrowest, readersOf, type Circle, type Rights } from './rights.js';
import { SAMPLE_FILE, SampleRows } from './sample-rows.js';

/** In the tests, `owner` has every row that has an owner. */
const INSIDE: Record<Circle, string[]> = {
  anyone: ['guest', 'other', 'owner', 'admin'],
  users: ['other', 'owner', 'admin'],
  owner: ['owner', 'admin'],
  admins: ['admin'],
};

export function addTests(
  changes: Changes,
  data: ResourceData,
  rights: Rights,
  isOnce: Record<string, boolean>,
): void {
  const { app, one, many, table, texts, members, inputs, parent } = data;
  const others = members.filter(({ target, role }) => target && target.table !== table && role !== 'owner');
  const readers = new Map(others.map((field) => [field, readersOf(changes, app, field.target!)]));
  const isKnown = ![...readers.values()].includes(undefined);
  const circleOf = (field: Member | undefined): Circle => (field && readers.get(field)) ?? 'anyone';
  const needsAdmin = !isKnown || narrowest(rights.read, rights.write, ...others.map(circleOf)) === 'admins';
  const writer = needsAdmin && app.hasAdmins ? 'admin' : 'owner';

  const needsApp = others.length > 0;
  const sample = `${needsApp ? 'await ' : ''}sample${one.pascal}(${needsApp ? 'app' : ''})`;
  const uploads = data.files.flatMap(({ key, optional }) =>
    optional ? [] : `.attach('${key}', PIXEL, 'sample.gif')`,
  );
  const sending = (values: string): string =>
    uploads.length > 0 ? `.field(${values})${uploads.join('')}` : `.send(${values})`;

  const add = (file: string, template: string, more: object = {}): void => {
    const rows = new SampleRows(changes, app);
    const factoryOf = ({ target }: Member): string => rows.factoryOf(target!);
    const helpers = {
      others,
      writer,
      needsApp,
      sample,
      sending,
      factoryOf,
      imports: () => rows.imports,
      sampleOf,
      storedOf,
      ...more,
    };
    changes.create(file, texts.fill(`resource/${template}`, { ...data, ...helpers }));
  };
  if (app.hasAccounts) needShared(changes, app, 'tests/app/people.ts');
  if (data.files.length > 0) needShared(changes, app, 'tests/app/pixel.ts');
  add(`tests/app/sample-${one.kebab}.ts`, 'sample');
  add(testFile(changes, `api-${many.kebab}`, one), 'api-test', { isOnce: isOnce.api });
  const hasMatchers = changes.read('vitest.config.ts')?.includes('matchers');
  if (data.hasPages) add(testFile(changes, many.kebab, one), 'test', { isOnce: isOnce.web, hasMatchers });
  if (!app.hasAccounts) return;

  const posted = others.filter((field) => inputs.includes(field));
  const people = INSIDE.anyone.filter(
    (who) => (who !== 'admin' || app.hasAdmins) && (isKnown || who === writer),
  );
  const answers = people.map((who) => {
    const sees = (field: Member | undefined): boolean => INSIDE[circleOf(field)].includes(who);
    const reads = sees(parent) && INSIDE[rights.read].includes(who);
    if (who === 'guest') return { who, read: reads ? 200 : 401, add: 401, change: 401 };
    const mayAdd = rights.write !== 'admins' || who === 'admin';
    const isWhole = posted.every((field) => field.type === 'many' || sees(field));
    const add = !sees(parent) ? 404 : !mayAdd ? 403 : isWhole ? 201 : 422;
    return {
      who,
      read: reads ? 200 : 404,
      add,
      change: !reads ? 404 : INSIDE[rights.write].includes(who) ? 200 : 403,
    };
  });
  const mayOtherAdd = answers.some(({ who, add }) => who === 'other' && [201, 422].includes(add));
  const hidden = posted.filter((field) => mayOtherAdd && !INSIDE[circleOf(field)].includes('other'));
  const isOnParent =
    data.under.isTopmost &&
    parent?.pageOf &&
    changes.read(parentViewOf(parent))?.includes(`'${many.kebab}/section'`);
  add(testFile(changes, `${many.kebab}-policy`, one), 'policy-test', { answers, hidden, isOnParent });
  if (!isKnown)
    changes.note(
      `A policy that ${many.words} depend on is your own, so their tests try only the ${writer}. Add the others.`,
    );
}

/** Code for a valid input. Text, and whatever is unique, has the number `n` in it. */
function sampleOf({ type, name, index, samples }: Member): string {
  if (type === 'string' || type === 'text') return `\`${name.label} \${n}\``;
  if (index !== 'unique') return samples[0];
  const day = (rest: string): string => `\`\${2000 + n}-01-31${rest}\``;
  const numbered: Partial<Record<Member['type'], string>> = {
    email: '`user${n}@example.com`',
    url: '`https://example.com/${n}`',
    int: '100 + n',
    decimal: '100.5 + n',
    money: '`${100 + n}.00`',
    date: day(''),
    datetime: day('T09:30:00.000Z'),
  };
  return numbered[type] ?? samples[0];
}

/** Likewise for its column. A factory's rows and the samples have different numbers. */
function storedOf(field: Member): string {
  if (field.isFile) return SAMPLE_FILE;
  if (field.type === 'money') return '1000 + n';
  return field.index === 'unique' && sampleOf(field) === field.samples[0]
    ? field.samples[1]
    : sampleOf(field);
}
