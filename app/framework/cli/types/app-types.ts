import { appSources } from '../project.js';

const EXPORTED = /^export (?:declare |abstract |const )?(?:type|interface|class|enum) ([A-Z]\w*)/gm;

const FROM_PLINTH = {
  ErrorView: 'plinth-mvc',
  ImportPreview: 'plinth-mvc/resources',
  ImportState: 'plinth-mvc/resources',
  LoginInfo: 'plinth-mvc/auth',
  Notice: 'plinth-mvc',
  OidcLink: 'plinth-mvc/oidc',
  Page: 'plinth-mvc/database',
  PasskeyInfo: 'plinth-mvc/passkeys',
  Related: 'plinth-mvc/resources',
  ResourceForm: 'plinth-mvc/resources',
  ResourceList: 'plinth-mvc/resources',
  Row: 'plinth-mvc/database',
  Shown: 'plinth-mvc/resources',
  TokenInfo: 'plinth-mvc/auth',
  TwoFactorSetup: 'plinth-mvc/two-factor',
  User: 'plinth-mvc/auth',
};

/** The types that a view can name without an import, each with the modules that export one of that name. */
export function exportedTypes(): Map<string, string[]> {
  const types = new Map<string, string[]>();
  for (const [file, text] of appSources()) {
    const names = new Set(Array.from(text.matchAll(EXPORTED), ([, name]) => name!));
    for (const name of names) types.set(name, [...(types.get(name) ?? []), `./${file.replace(/ts$/, 'js')}`]);
  }
  for (const [name, module] of Object.entries(FROM_PLINTH)) if (!types.has(name)) types.set(name, [module]);
  return types;
}
