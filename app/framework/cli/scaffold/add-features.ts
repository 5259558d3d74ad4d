import { join } from 'node:path';
import { filesIn } from '../../files.js';
import { PlinthError, suggestion } from '../../plinth-error.js';
import { usageError } from '../command.js';
import { translated } from './catalogues.js';
import type { Changes } from './changes.js';
import { ExistingApp } from './existing-app.js';
import { assets } from './features/assets.js';
import type { Feature } from './features/feature.js';
import { htmx, turbo } from './features/navigation.js';
import { oidc } from './features/oidc.js';
import { passkeys } from './features/passkeys.js';
import { tailwind } from './features/tailwind.js';
import { twoFactor } from './features/two-factor.js';
import { addPackages } from './manifest.js';
import { PLINTH_ROOT } from './plinth-package.js';
import { fillBuiltIn } from './templates.js';

export const FEATURES: readonly Feature[] = [assets, tailwind, turbo, htmx, twoFactor, passkeys, oidc];

export function featureNamed(name: string): Feature {
  const feature = FEATURES.find((each) => each.name === name);
  if (feature) return feature;
  const names = FEATURES.map((each) => each.name);
  throw usageError(`There is no feature ${JSON.stringify(name)}.${suggestion(name, names)}`);
}

/** Adds those of the features, and of what they need, that the app lacks. */
export function addFeatures(
  changes: Changes,
  wanted: readonly Feature[],
  { force }: { force: boolean },
): void {
  const app = new ExistingApp();
  for (const { name } of wanted.filter((feature) => feature.isAdded()))
    changes.note(`This app has ${name} already, so that is left as it is.`);

  const missing = new Set(wanted.flatMap(withNeeds));
  for (const feature of missing) {
    if (!force) feature.folders?.forEach(assertEmpty);
    for (const file of filesIn(join(PLINTH_ROOT, 'app/framework/cli/templates/add', feature.name), '.eta')) {
      const path = file.replace(/\.eta$/, '');
      const text = fillBuiltIn(`add/${feature.name}/${path}`, feature.data?.(changes, app) ?? {});
      changes.create(path, translated(changes, text));
    }
    feature.wire(changes, app);
    for (const list of ['dependencies', 'devDependencies'] as const)
      addPackages(changes, list, feature[list]);
  }
  if (missing.size > 0) changes.note('Next: npm install');
}

function withNeeds(feature: Feature): Feature[] {
  return feature.isAdded() ? [] : [...(feature.needs ?? []).flatMap(withNeeds), feature];
}

function assertEmpty(folder: string): void {
  if (filesIn(folder).length === 0) return;
  throw new PlinthError(
    'E_EXISTS',
    `${folder} is not empty, and would be taken over. Move its files away, or go ahead with --force.`,
  );
}
