// Builds `plinth-mvc` into dist/app/framework, unless that is up to date. Its modules are joined into few files, as
// Node takes longer to find and open hundreds than to run them.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';

const SOURCE = 'app/framework';
const OUTPUT = `dist/${SOURCE}`;
const SETTINGS = ['build-framework.mjs', 'package.json', 'tsconfig.json', 'tsconfig.declarations.json'];
/** Written last, so that a build that was cut short does not count. */
const STAMP = `${OUTPUT}/.built`;
const COMPILER = 'node_modules/typescript/bin/tsc';
const PROGRAMS = ['main', 'dev/check', 'dev/standby'].map((name) => `./${SOURCE}/cli/${name}.ts`);

function isStale() {
  const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const builtAt = changedAt(STAMP);
  const sources = readdirSync(SOURCE, { recursive: true }).map((path) => join(SOURCE, path));
  return [...SETTINGS, SOURCE, ...sources].some((path) => changedAt(path) > builtAt);
}

function writeDeclarations() {
  const args = [COMPILER, '-p', 'tsconfig.declarations.json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout + stderr);
}

async function writeCode() {
  const { build } = await import('rolldown');
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = [...Object.values(exports).flatMap((entry) => entry['plinth-source'] ?? []), ...PROGRAMS];
  await build({
    input: Object.fromEntries(
      entries.map((file) => [file.slice(`./${SOURCE}/`.length, -'.ts'.length), file]),
    ),
    platform: 'node',
    // The decorators' helpers are the compiler's, and no dependency.
    external: (id) => !id.startsWith('.') && !isAbsolute(id) && !id.includes('@oxc-project'),
    preserveEntrySignatures: 'strict',
    output: {
      dir: OUTPUT,
      codeSplitting: { groups: [{ name: 'core', test: /framework[\\/]index\.ts$/ }] },
      // With names that last, a running app still finds what it loads late after a new build.
      chunkFileNames: '[name].js',
      minifyInternalExports: false,
      // Errors name classes.
      keepNames: true,
      sourcemap: true,
      sourcemapExcludeSources: true,
    },
  });
}

process.chdir(import.meta.dirname);
try {
  // An install for production has no tools, and keeps the build that it was given.
  if (existsSync(COMPILER) && isStale()) {
    rmSync(OUTPUT, { recursive: true, force: true });
    writeDeclarations();
    await writeCode();
    writeFileSync(STAMP, '');
  }
} catch (error) {
  console.error(`The framework does not build.\n${error.message}`);
  process.exitCode = 1;
}
