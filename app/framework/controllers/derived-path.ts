import type { Class } from '../container/provider.js';
import { PlinthError } from '../plinth-error.js';
import type { ActionDeclaration } from './declarations.js';

// Comments and quoted text are taken whole, so that no bracket or comma inside them counts.
const SOURCE_TOKEN = /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\.|(?!\1)[^\\])*\1|\S/g;

/** `/profile` for `ProfileController`. */
export function derivedPrefix(controller: Class): string {
  return `/${kebabCase(controller.name.replace(/Controller$/, ''))}`;
}

/** `/edit/{x}` for `edit(x)`. A `number` parameter gives `{x:int}`, and one with a default is optional. */
export function derivedPath(controller: Class, action: string, { uses, sources }: ActionDeclaration): string {
  const prototype = controller.prototype as Record<string, () => unknown>;
  const types = (Reflect.getMetadata('design:paramtypes', prototype, action) ?? []) as unknown[];
  const parameters = parametersOf(String(prototype[action]))
    .map((text, index) => ({ text, index }))
    .filter(({ index }) => !sources.has(index))
    .slice(uses.length);

  let path = '';
  let closing = '';
  for (const { text, index } of parameters) {
    const [, name, optional] = /^([A-Za-z_$][\w$]*)(?:$|(=))/.exec(text) ?? [];
    if (name === undefined) {
      const place = `${controller.name}.${action}`;
      throw new PlinthError(
        'E_INVALID_ACTION',
        `Parameter ${index + 1} of ${place} has no name. Give the route a path.`,
      );
    }
    path += `${optional ? '[' : ''}/{${name}${types[index] === Number ? ':int' : ''}}`;
    if (optional) closing += ']';
  }
  return action === 'index' && path === '' ? '[/index]' : `/${kebabCase(action)}${path}${closing}`;
}

function kebabCase(name: string): string {
  return name.replaceAll(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, '-').toLowerCase();
}

function parametersOf(source: string): string[] {
  const parameters = [''];
  let depth = 0;
  for (const [token] of source.slice(source.indexOf('(') + 1).matchAll(SOURCE_TOKEN)) {
    if (/^\/[*/]/.test(token)) continue;
    if ('([{'.includes(token)) depth++;
    if (')]}'.includes(token) && depth-- === 0) break;
    if (token === ',' && depth === 0) parameters.push('');
    else parameters[parameters.length - 1] += token;
  }
  return parameters.filter(Boolean);
}
