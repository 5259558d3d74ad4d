#!/usr/bin/env node
// The `plinth` command. In a checkout of Plinth itself, its own code has to be compiled before it can run.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const at = (path) => new URL(`../../../${path}`, import.meta.url);
const compiler = at('node_modules/typescript/bin/tsc');
const changedAt = (path) => statSync(at(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale() {
  const builtAt = changedAt('dist/.tsbuildinfo');
  return readdirSync(at('app/framework'), { recursive: true, encoding: 'utf8' }).some(
    (path) => changedAt(`app/framework/${path}`) > builtAt,
  );
}

if (existsSync(compiler) && existsSync(at('app/framework/cli/main.ts')) && isStale()) {
  const options = ['-p', 'tsconfig.build.json', '--noCheck'];
  const { stdout } = spawnSync(process.execPath, [fileURLToPath(compiler), ...options], { cwd: at('.') });
  if (!existsSync(at('dist/app/framework/cli/main.js'))) process.stderr.write(stdout);
}
process.setSourceMapsEnabled(true);
await import(at('dist/app/framework/cli/main.js').href);
