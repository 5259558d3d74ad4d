import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import { ASSET_SOURCES, VITE_CONFIG } from '../asset-paths.js';
import { findInstalled } from '../files.js';
import { PlinthError } from '../plinth-error.js';

// The stack of Vite's own code, and the end of the error object that it prints.
const NOISE = /^ +(?:at .*(?:node_modules|node:|<anonymous>).*|errors: \[Getter\/Setter\]\s+\})\n?/gm;

/**
 * Builds `app/assets` as `plinth build` does, with the app's own Vite.
 *
 * @example export { buildAssets as setup } from 'plinth-mvc/vite'; // in a `globalSetup` file of vitest
 */
export function buildAssets(): Promise<void> {
  return runVite();
}

export function findVite(): string | undefined {
  return findInstalled('vite', 'bin/vite.js');
}

/** Vite has a process of its own, so that the build is the same whatever `NODE_ENV` the caller has. */
export async function runVite(...flags: string[]): Promise<void> {
  const vite = findVite();
  if (!vite) throw new PlinthError('E_NO_VITE', 'Vite is not installed. Run npm install.');
  const child = spawn(
    process.execPath,
    [vite, 'build', '--config', VITE_CONFIG, '--logLevel', 'warn', ...flags],
    { env: { ...process.env, NODE_ENV: 'production' }, stdio: ['ignore', 'inherit', 'pipe'] },
  );
  const [output] = await Promise.all([text(child.stderr), once(child, 'close')]);
  const complaints = stripVTControlCharacters(output).replaceAll(NOISE, '').trim();
  if (child.exitCode !== 0)
    throw new PlinthError('E_ASSETS', `${ASSET_SOURCES} does not build.\n${complaints}`);
  if (complaints) console.error(complaints);
}
