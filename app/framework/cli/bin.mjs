#!/usr/bin/env node
// The `plinth` command. In a checkout of Plinth itself, its own code has to be built before it can run.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';

const MAIN = 'dist/app/framework/cli/main.js';
const BUILD = 'build-framework.mjs';
const at = (path) => new URL(`../../../${path}`, import.meta.url);
const changedAt = (path) => statSync(at(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale() {
  const builtAt = changedAt(MAIN);
  return readdirSync(at('app/framework'), { recursive: true, encoding: 'utf8' }).some(
    (path) => changedAt(`app/framework/${path}`) > builtAt,
  );
}

if (existsSync(at(BUILD)) && existsSync(at('node_modules/typescript')) && isStale()) {
  const { status } = spawnSync(process.execPath, [BUILD], { cwd: at('.'), stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
}
process.setSourceMapsEnabled(true);
await import(at(MAIN).href);
