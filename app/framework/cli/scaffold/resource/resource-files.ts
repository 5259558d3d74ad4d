import type { Changes } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';
import { addController } from '../make-controller.js';
import type { ModelData } from '../make-model.js';
import type { Name } from '../names.js';
import { countsOnce } from '../wiring.js';

const API_ACTIONS = ['index', 'show', 'store', 'update', 'destroy'];

/**
 * Gives whether its submissions count once. Where its router lacks `Once`, the controller has it, so that the app's
 * other routes stay as they are.
 */
export function addResourceController(
  changes: Changes,
  data: ModelData & { app: ExistingApp },
  router: 'web' | 'api',
  template: string,
): boolean {
  const { app, one, many, texts } = data;
  const [isApi, needsOnce] = [router === 'api', !countsOnce(changes, router)];
  const source = texts.fill(template, { ...data, needsOnce });
  const actions = isApi ? API_ACTIONS : [...API_ACTIONS, 'create', 'edit', 'export'];
  addController(changes, app, { name: one, isApi, base: many.kebab, actions, source });
  const isOnce = !needsOnce || /\bOnce\b/.test(source);
  if (!isOnce)
    changes.note(
      `So that a submission counts once, add Once from 'plinth-mvc' to the middleware of the ${router} router.`,
    );
  return isOnce;
}

/** A test file of this name may be about something else, as `pages.test.ts` is. */
export function testFile(changes: Changes, name: string, one: Name): string {
  const isOthers = changes.read(`tests/app/${name}.test.ts`)?.includes(`sample${one.pascal}`) === false;
  return `tests/app/${name}${isOthers ? '-resource' : ''}.test.ts`;
}
