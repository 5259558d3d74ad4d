import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { AppOptions } from '../application/app-options.js';
import { serverCode } from '../asset-paths.js';
import type { DatabaseOptions } from '../database/open-database.js';
import { filesIn, findInstalled } from '../files.js';
import { PlinthError } from '../plinth-error.js';
import type { Routes } from '../routing/define-routes.js';
import { linkRouters, type Router } from '../routing/router.js';

/** Makes the app's folder the working directory, from wherever below it the command was called. */
export function enterProject(): void {
  let folder = resolve();
  while (!['config/routes.ts', 'dist/config/routes.js'].some((file) => existsSync(join(folder, file)))) {
    if (folder === dirname(folder)) {
      throw new PlinthError(
        'E_NO_APP',
        'This folder is not in a Plinth app: there is no config/routes.ts. Start one with plinth new.',
      );
    }
    folder = dirname(folder);
  }
  process.chdir(folder);
}

/** The text of each of the app's own TypeScript files for the server, by its path. */
export function appSources(): Map<string, string> {
  const files = ['app', 'config']
    .flatMap((folder) => filesIn(folder, '.ts').map((path) => `${folder}/${path}`))
    .filter((file) => !file.startsWith('app/framework/'));
  return new Map(serverCode(files).map((file) => [file, readFileSync(file, 'utf8')]));
}

/** Whether the app has catalogues of Plinth's. Its `config/locales` alone may be another library's. */
export function isTranslated(): boolean {
  return [...appSources().values()].some((text) => /from ['"]plinth-mvc\/i18n['"]/.test(text));
}

/** The TypeScript compiler, which an install for production leaves out. */
export function findCompiler(): string | undefined {
  return findInstalled('typescript', 'bin/tsc');
}

/** Runs the compiler, and gives its complaints. */
export function runCompiler(...args: string[]): Promise<string> {
  const compiler = findCompiler();
  if (!compiler) throw new PlinthError('E_NO_COMPILER', 'TypeScript is not installed. Run npm install.');
  return new Promise((done) => {
    execFile(
      process.execPath,
      [compiler, ...args, '--pretty', 'false'],
      { maxBuffer: Infinity },
      (error, stdout, stderr) => done(error ? (stdout + stderr).trim() || error.message : ''),
    );
  });
}

/** Compiles without checking types, so that the generated ones play no part. With no compiler, `dist/` must do. */
export async function compile(): Promise<void> {
  if (!findCompiler() && existsSync('dist/config/routes.js')) return;
  const complaints = await runCompiler('-p', 'tsconfig.build.json', '--noCheck');
  if (complaints) throw new PlinthError('E_COMPILE', `The code does not compile.\n${complaints}`);
}

/** All that a compiled file of the app exports, by its source's path without `.ts`. A missing one exports nothing. */
export async function importExports(file: string): Promise<Record<string, unknown>> {
  const path = resolve('dist', `${file}.js`);
  // A compiled file outlives its source.
  const exists = existsSync(path) && (existsSync(`${file}.ts`) || !existsSync('config/routes.ts'));
  return exists ? ((await import(pathToFileURL(path).href)) as Record<string, unknown>) : {};
}

export async function importExport<T>(file: string, name: string, advice = ''): Promise<T> {
  const value = (await importExports(file))[name];
  if (value === undefined)
    throw new PlinthError(
      'E_NO_EXPORT',
      `This command needs ${file}.ts to export ${name}. ${advice}`.trimEnd(),
    );
  return value as T;
}

/** The routers. This reads no environment and opens no database. */
export async function loadRouters(): Promise<Router[]> {
  return linkRouters((await importExport<Routes>('config/routes', 'routes')).collect());
}

async function loadEnvironment(): Promise<Record<string, unknown>> {
  return (await importExport<() => Record<string, unknown>>('config/env', 'readEnv'))();
}

export async function loadDatabaseOptions(): Promise<DatabaseOptions> {
  return (await importExport<(env: unknown) => DatabaseOptions>('config/database', 'databaseOptions'))(
    await loadEnvironment(),
  );
}

export async function loadAppOptions(): Promise<AppOptions> {
  return (await importExport<(env: unknown) => AppOptions>('config/app', 'appOptions'))(
    await loadEnvironment(),
  );
}
