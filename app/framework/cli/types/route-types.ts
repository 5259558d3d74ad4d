import { namedPatterns } from '../../routing/route-checks.js';
import type { Router } from '../../routing/router.js';
import type { Pattern } from '../../urls/pattern.js';

/** The members of `NamedRoutes`: plain object types, so that checking a call costs the same in an app of any size. */
export function routeMembers(routers: readonly Router[]): string[] {
  return [...namedPatterns(routers)].map(
    ([name, pattern]) => `${JSON.stringify(name)}: ${paramsOf(pattern)};`,
  );
}

function paramsOf({ placeholders, variants }: Pattern): string {
  const required = variants[0]!.placeholders.length;
  const members = placeholders.map(({ name, kind }, at) => {
    const type = kind === 'int' ? 'number' : 'string | number';
    return at < required ? `${name}: ${type}` : `${name}?: ${type} | null | undefined`;
  });
  return members.length > 0 ? `{ ${members.join('; ')} }` : '{}';
}
