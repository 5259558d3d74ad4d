// Times `plinth build` and the linter from nothing, on generated apps of growing size.
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const ROUNDS = 3;
const ACTIONS = ['show', 'edit', 'copy', 'move', 'hide'];

/** Each resource has five routes and two typed views. */
function filesFor(resources) {
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': readFileSync('tsconfig.json', 'utf8').replace('"plinth-source"', ''),
    'tsconfig.build.json': readFileSync('tsconfig.build.json', 'utf8'),
    '.oxlintrc.json': readFileSync('.oxlintrc.json', 'utf8'),
  };
  const numbers = Array.from({ length: resources }, (_, n) => n);
  for (const n of numbers) {
    const actions = ACTIONS.map(
      (action) => `  @Get('/{id:int}/${action}', { name: 'r${n}.${action}' })
  ${action}(id: number): HttpResponse {
    return id > 9 ? this.redirect('r${(n + 1) % resources}.show', { id }) : this.render('r${n}/page', { item: { id, title${n}: '' } });
  }`,
    );
    files[`app/r${n}.ts`] = `import { BaseController, Controller, Get, type HttpResponse } from 'plinth-mvc';
export interface Item${n} { id: number; title${n}: string }
@Controller('/r${n}')
export class C${n} extends BaseController {\n${actions.join('\n')}\n}\n`;
    const declaration = `<% /* @data { item: Item${n} } */ -%>\n`;
    files[`views/r${n}/page.eta`] =
      `${declaration}<h1><%= it.item.title${n} %></h1><%~ include('./links') %>`;
    files[`views/r${n}/links.eta`] =
      declaration + ACTIONS.map((action) => `<%= urlFor('r${n}.${action}', it.item) %>`).join('\n');
  }
  files['config/routes.ts'] = `import { defineRoutes } from 'plinth-mvc';
${numbers.map((n) => `import { C${n} } from '../app/r${n}.js';`).join('\n')}
export const routes = defineRoutes((app) => {\n${numbers.map((n) => `  app.controller(C${n});`).join('\n')}\n});\n`;
  return files;
}

function measure(resources) {
  const cwd = mkdtempSync(join(tmpdir(), 'plinth-check-'));
  const seconds = (script, ...args) => {
    const start = performance.now();
    execFileSync(process.execPath, [resolve(script), ...args], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
    return (performance.now() - start) / 1000;
  };
  try {
    for (const [path, text] of Object.entries(filesFor(resources))) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    }
    mkdirSync(join(cwd, 'node_modules'));
    for (const name of readdirSync('node_modules'))
      symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
    symlinkSync(resolve(), join(cwd, 'node_modules/plinth-mvc'));
    return [
      seconds('dist/app/framework/cli/main.js', 'build'),
      seconds('node_modules/oxlint/bin/oxlint', '--type-aware', 'app', 'config'),
    ];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

console.log('| Routes | Views | Build and type check | Lint |\n|---|---|---|---|');
for (const resources of [10, 50, 100, 200, 400]) {
  const rounds = Array.from({ length: ROUNDS }, () => measure(resources));
  const median = (at) =>
    rounds
      .map((round) => round[at])
      .toSorted((a, b) => a - b)
      [(ROUNDS - 1) / 2].toFixed(1);
  console.log(`| ${resources * 5} | ${resources * 2} | ${median(0)} s | ${median(1)} s |`);
}
