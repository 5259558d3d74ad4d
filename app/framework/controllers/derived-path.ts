import type { Class } from '../container/token.js';
import { PlinthError } from '../plinth-error.js';
import type { ActionDeclaration } from './declarations.js';
import { MethodSource, nameIn } from './method-source.js';

/** `/profile` for `ProfileController`. */
export function derivedPrefix(controller: Class): string {
  return `/${kebabCase(controller.name.replace(/Controller$/, ''))}`;
}

/** `/edit/{x}` for `edit(x)`. A `number` parameter gives `{x:int}`, and one with a default is optional. */
export function derivedPath(controller: Class, action: string, { uses, sources }: ActionDeclaration): string {
  const prototype = controller.prototype as Record<string, () => unknown>;
  const types = (Reflect.getMetadata('design:paramtypes', prototype, action) ?? []) as unknown[];
  const parameters = new MethodSource(prototype[action]).parameters
    .map((text, index) => ({ text, index }))
    .filter(({ index }) => !sources.has(index))
    .slice(uses.length);

  let path = '';
  let closing = '';
  for (const { text, index } of parameters) {
    const name = nameIn(text);
    const optional = text !== name;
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
