import { existsSync } from 'node:fs';
import { Eta } from 'eta';
import { messageOf, PlinthError } from '../../plinth-error.js';
import { readTemplate } from '../../views/views.js';
import { readFromPlinth } from './plinth-package.js';

export const OWN_TEMPLATES = 'config/templates';
const LINE_OF_CODE = /^[ \t]*(\[% (?:(?!%\]).)*%\])\n/gm;
/** The templates of resources with no policy. They fit only each other, so an app that has a copy of one gets them all. */
export const FIRST_SET = [
  'model',
  'schema',
  ...'api-controller api-test controller create edit fields index sample show test'
    .split(' ')
    .map((name) => `resource-${name}`),
];

/** Fills a generator's template: the app's own if it has one of that name, else Plinth's. */
export function fill(name: string, data: object): string {
  const own = `${OWN_TEMPLATES}/${name}.eta`;
  if (!existsSync(own)) return fillBuiltIn(name, data);
  try {
    return render(readTemplate(own).replaceAll('\r\n', '\n'), data);
  } catch (cause) {
    throw new PlinthError('E_INVALID_TEMPLATE', `${own}: ${messageOf(cause).split('\n')[0]}`, { cause });
  }
}

/** The app's own copies of these templates. */
export function ownTemplates(names: readonly string[]): string[] {
  return names.map((name) => `${OWN_TEMPLATES}/${name}.eta`).filter((own) => existsSync(own));
}

/** Those of them that never use the variable. */
export function ownTemplatesWithout(variable: string, names: readonly string[]): string[] {
  return ownTemplates(names).filter((own) => !new RegExp(`\\b${variable}\\b`).test(readTemplate(own)));
}

export function fillBuiltIn(name: string, data: object): string {
  const folder = FIRST_SET.includes(name) ? 'first-set/' : '';
  return render(readFromPlinth(`app/framework/cli/templates/${folder}${name}.eta`), data);
}

function render(source: string, data: object): string {
  // Some of the output is Eta itself, so these templates have other tags.
  const eta = new Eta({ tags: ['[%', '%]'], autoEscape: false, autoTrim: false, useWith: true });
  return eta.renderString(source.replaceAll(LINE_OF_CODE, '$1'), data);
}
