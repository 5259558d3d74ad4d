// Builds `plinth-mvc` into dist/app/framework. Its modules are joined into few files, as Node takes longer to find
// and open hundreds than to run them.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

const OUTPUT = 'dist/app/framework';
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const subpaths = Object.values(exports).flatMap((entry) => entry['plinth-source'] ?? []);
const programs = ['main', 'dev/check', 'dev/standby'].map((name) => `./app/framework/cli/${name}.ts`);

rmSync(OUTPUT, { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.declarations.json'], {
  stdio: 'inherit',
});
await build({
  input: Object.fromEntries(
    [...subpaths, ...programs].map((file) => [file.slice('./app/framework/'.length, -'.ts'.length), file]),
  ),
  platform: 'node',
  // The decorators' helpers are the compiler's, and no dependency.
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !id.includes('@oxc-project'),
  preserveEntrySignatures: 'strict',
  output: {
    dir: OUTPUT,
    codeSplitting: { groups: [{ name: 'core', test: /framework[\\/]index\.ts$/ }] },
    // Errors name classes.
    keepNames: true,
    minifyInternalExports: false,
    sourcemap: true,
    sourcemapExcludeSources: true,
  },
});
