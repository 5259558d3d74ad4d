#!/usr/bin/env node
// The `plinth` command. In a checkout of Plinth itself, its own code has to be built before it can run.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const at = (path) => new URL(`../../../${path}`, import.meta.url);
const build = fileURLToPath(at('build-framework.mjs'));

if (existsSync(build)) {
  const { status } = spawnSync(process.execPath, [build], { stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0) process.exit(1);
}
process.setSourceMapsEnabled(true);
await import(at('dist/app/framework/cli/main.js').href);
