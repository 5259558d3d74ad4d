import { readFileSync } from 'node:fs';
import { filesIn } from '../../files.js';

const EXPORTED = /^export (?:declare |abstract |const )?(?:type|interface|class|enum) ([A-Z]\w*)/gm;

const FROM_PLINTH = {
  ErrorView: 'plinth-mvc',
  Notice: 'plinth-mvc',
  Page: 'plinth-mvc/database',
  Row: 'plinth-mvc/database',
  TokenInfo: 'plinth-mvc/auth',
  User: 'plinth-mvc/auth',
};

/** The types that a view can name without an import, each with the modules that export one of that name. */
export function exportedTypes(): Map<string, string[]> {
  const own = new Map<string, string[]>();
  for (const folder of ['app', 'config']) {
    for (const path of filesIn(folder, '.ts').filter((each) => !each.startsWith('framework/'))) {
      for (const [, name] of readFileSync(`${folder}/${path}`, 'utf8').matchAll(EXPORTED)) {
        own.set(name!, [
          ...new Set([...(own.get(name!) ?? []), `./${folder}/${path.replace(/\.ts$/, '.js')}`]),
        ]);
      }
    }
  }
  return new Map([
    ...Object.entries(FROM_PLINTH).map(([name, module]): [string, string[]] => [name, [module]]),
    ...own,
  ]);
}
