import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from './cli/example-copy.js';

// Reports each ES module as it loads. CommonJS ones are in `require.cache`.
const hooks =
  'export function load(url, context, next) { process._rawDebug(url); return next(url, context); }';
const script = `
  import { createRequire, register } from 'node:module';
  register('data:text/javascript,${encodeURIComponent(hooks)}');
  const { createApp, defineRoutes } = await import('plinth-mvc');
  await createApp({ routes: defineRoutes(() => {}) });
  console.log(Object.keys(createRequire(import.meta.url).cache).join('\\n'));`;

/** The modules that the build has joined into a file. One that only passes names on has no map. */
function sourcesOf(url: string): string[] {
  const map = new URL(`${url}.map`);
  return existsSync(map) ? JSON.parse(readFileSync(map, 'utf8')).sources : [];
}

test('booting an app loads no subpath of the package, no document builder and no optional library', async () => {
  const { code, out, err } = await run('.', '--input-type=module', ['--eval', script]);
  const sources = (err.match(/^file:.*\/dist\/app\/framework\/.*\.js$/gm) ?? []).flatMap(sourcesOf);
  const loaded = [out, err, ...sources].join('\n').replaceAll('\\', '/');
  expect(code).toBe(0);
  expect(loaded).toMatch(/find-my-way[^]*framework\/routing\//);
  expect(loaded).not.toMatch(
    /framework\/(?:database|auth|mail|storage|i18n|jobs|live|commands|testing|adapters|client|feeds|xml|cli)\//,
  );
  expect(loaded).toContain('framework/openapi/returns.ts');
  expect(loaded).not.toMatch(/framework\/openapi\/document|node_modules\/swagger/);
  expect(loaded).not.toMatch(
    /node_modules\/(?:kysely|better-sqlite3|pg|nodemailer|feedsmith|zod|saxes|iconv-lite|pino|@formatjs|jsonc-parser|file-type|aws4fetch|sharp)\//,
  );
});
