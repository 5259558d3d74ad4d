import { usageError, type Command, type Input } from '../command.js';
import { enterProject } from '../project.js';
import { formatAsApp } from '../scaffold/app-prettier.js';
import { Changes, WRITE_FLAGS } from '../scaffold/changes.js';
import { ExistingApp } from '../scaffold/existing-app.js';
import { FIELDS_HELP, parseFields, withRole, type Field } from '../scaffold/fields.js';
import { makeCommand } from '../scaffold/make-command.js';
import { makeController } from '../scaffold/make-controller.js';
import { makeJob } from '../scaffold/make-job.js';
import { makeMigration } from '../scaffold/make-migration.js';
import { makeModel } from '../scaffold/make-model.js';
import { parseName } from '../scaffold/names.js';
import { makeResource } from '../scaffold/resource/make-resource.js';
import { rightsFrom } from '../scaffold/resource/rights.js';
import { fill, OWN_TEMPLATES } from '../scaffold/templates.js';

type Plan = (changes: Changes, app: ExistingApp, name: string, rest: string[], flags: Input['flags']) => void;

const PARENT = { value: 'Model', help: 'Each row belongs to one of that model, and goes with it' };

export const resource = generator(
  {
    args: '<name> <field...>',
    flags: {
      read: { value: 'who', help: 'anyone (the default), users, owner or admins' },
      write: { value: 'who', help: 'users, owner or admins. Default: users, or --read if that is narrower' },
      parent: PARENT,
    },
    details: `plinth make:resource Product name:string:unique price:money notes:text? --write admins\n\n${FIELDS_HELP}`,
  },
  (changes, app, name, fields, flags) =>
    makeResource(changes, app, parseName(name), fieldsFrom(fields, flags), rightsFrom(app, flags)),
);

export const model = generator(
  { args: '<name> [field...]', flags: { parent: PARENT }, details: FIELDS_HELP },
  (changes, app, name, fields, flags) =>
    makeModel(changes, app, parseName(name, 'model'), fieldsFrom(fields, flags)),
);

export const migration = generator(
  {
    args: '<name> [field...]',
    flags: { parent: PARENT },
    details: `With fields, name it create-<table> or add-<anything>-to-<table>.\n\n${FIELDS_HELP}`,
  },
  (changes, app, name, fields, flags) =>
    makeMigration(changes, app, parseName(name), fieldsFrom(fields, flags)),
);

export const controller = generator(
  {
    args: '<name> [action...]',
    flags: { api: { help: 'Answer in JSON, below /api. An app without pages always does' } },
    details: 'Each action answers GET. With none, there is index.',
  },
  (changes, app, name, given, { api }) => {
    const actions = (given.length > 0 ? given : ['index']).map((action) => parseName(action));
    makeController(changes, app, parseName(name, 'controller'), actions, {
      isApi: Boolean(api) || !app.hasPages,
    });
  },
);

export const job = generator({ args: '<name>' }, (changes, app, name) =>
  makeJob(changes, app, parseName(name)),
);

export const command = generator({ args: '<name>' }, (changes, app, name) =>
  makeCommand(changes, app, parseName(name)),
);

export const middleware = generator({ args: '<name>' }, (changes, _, written) => {
  const name = parseName(written);
  if (['Middleware', 'Next', 'HttpResponse', 'ServerRequest', 'Promise'].includes(name.pascal))
    throw usageError(`A middleware's file has another ${name.pascal}. Choose another name.`);
  changes.create(`app/middleware/${name.kebab}.ts`, fill('middleware', { name }));
  changes.note(
    `Add ${name.pascal} to config/middleware.ts, or to the middleware of a router, a controller or a route.`,
  );
});

function fieldsFrom(written: string[], { parent }: Input['flags']): Field[] {
  const fields = parseFields(written);
  return parent === undefined ? fields : withRole(fields, 'parent', parseName(String(parent)));
}

function generator({ args, flags, details }: Omit<Command, 'run'>, plan: Plan): Command {
  return {
    args,
    flags: { ...flags, ...WRITE_FLAGS },
    details: [details, `A template in ${OWN_TEMPLATES}/ replaces Plinth's own.`].filter(Boolean).join('\n\n'),
    async run(input) {
      enterProject();
      const changes = new Changes();
      plan(changes, new ExistingApp(), input.args[0]!, input.args.slice(1), input.flags);
      changes.assertFree(input);
      await changes.format(formatAsApp);
      changes.commit(input);
    },
  };
}
