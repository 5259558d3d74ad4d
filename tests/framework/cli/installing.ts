import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { expectSuccess, run } from './new-app.js';

export const versionOf = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version;

/** Sets the environment for real installs from the registry. `folder` takes the SQLite driver's binary. */
export async function prepareInstalls(folder: string) {
  // better-sqlite3's own install script takes a binary from this folder, and then need not compile one.
  const sqlite = 'node_modules/better-sqlite3';
  const binary = `better-sqlite3-v${versionOf(sqlite)}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await expectSuccess(
    run(sqlite, 'tar', ['-czf', join(folder, binary), 'build/Release/better_sqlite3.node']),
  );
  vi.stubEnv('npm_config_better_sqlite3_local_prebuilds', folder);
  // The checkout's tools must not stand in for any that the app lacks.
  vi.stubEnv('PATH', process.env.PATH!.replaceAll(/[^:;]*node_modules[\\/]\.bin[:;]/g, ''));
}
