import { BaseController } from '../../controllers/context.js';
import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import { routeNamed, type ExistingApp } from './existing-app.js';
import { needExampleFiles, needTranslationHelpers } from './foundations.js';
import type { Name } from './names.js';
import { Texts } from './texts.js';
import { registerController } from './wiring.js';

export interface NewController {
  name: Name;
  isApi: boolean;
  /** The path below its router, without the slash. It starts its routes' names too. */
  base: string;
  actions: readonly string[];
  source: string;
}

/** Writes a controller and registers it, unless the app has its class, its path or one of its routes' names. */
export function addController(
  changes: Changes,
  app: ExistingApp,
  { name, isApi, base, actions, source }: NewController,
): void {
  const className = `${isApi ? 'Api' : ''}${name.pascal}Controller`;
  const file = `app/controllers/${isApi ? 'api/' : ''}${name.kebab}-controller.ts`;
  if (className === 'BaseController' || className === 'OpenApiController')
    throw usageError(`Plinth has a ${className}. Choose another name.`);
  if (isApi && base === 'docs' && app.has(/\.controller\(OpenApiController\)/))
    throw usageError('The API reference is at /api/docs. Choose another name.');
  const prefix = `${isApi ? 'api.' : ''}${base}`;
  app.assertUnused(`the class ${className}`, new RegExp(`\\bclass ${className}\\b`), file);
  app.assertUnused(
    `routes named ${prefix}.*`,
    routeNamed(...actions.map((action) => `${prefix}.${action}`)),
    file,
  );
  app.assertUnused(
    `the path /${base}`,
    new RegExp(`@Controller\\(['"]/${base}['"].*\\s+export class ${isApi ? 'Api' : '(?!Api)'}`),
    file,
  );
  changes.create(file, source);
  if (!isApi) needTranslationHelpers(changes, app);
  registerController(changes, isApi ? 'api' : 'web', className, file);
}

export function makeController(
  changes: Changes,
  app: ExistingApp,
  name: Name,
  given: Name[],
  { isApi }: { isApi: boolean },
): void {
  const actions = given.map((action, at) => {
    if (action.camel in BaseController.prototype || ['dispose', 'then'].includes(action.camel))
      throw usageError(`A controller has a ${action.camel} already. Give the action another name.`);
    if (given.findIndex(({ camel }) => camel === action.camel) < at)
      throw usageError(`The action ${action.camel} is given twice.`);
    const isIndex = action.camel === 'index';
    return { ...action, path: isIndex ? '' : `/${action.kebab}`, title: (isIndex ? name : action).label };
  });
  const data = { name, actions, isApi };
  const texts = new Texts(changes, name, 'controller-messages', data);
  addController(changes, app, {
    name,
    isApi,
    base: name.kebab,
    actions: given.map(({ kebab }) => kebab),
    source: texts.fill('controller', data),
  });
  for (const action of isApi ? [] : actions)
    changes.create(
      `views/${name.kebab}/${action.kebab}.eta`,
      texts.fill('controller-view', { name, action }),
    );
  changes.create(
    `tests/app/${isApi ? 'api-' : ''}${name.kebab}.test.ts`,
    texts.fill('controller-test', data),
  );
  needExampleFiles(changes, 'tests/app/start-app.ts');
}
