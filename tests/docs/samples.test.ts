import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linkedApp, run } from '../framework/cli/new-app.js';
import { blocksIn, pages } from './manual.js';

test("the manual's TypeScript samples compile against the published types, and pass a new app's lint", async () => {
  const app = await linkedApp();
  // The tutorial's own test compiles and lints its samples, in the app that they belong to.
  const samples = pages
    .filter(({ path }) => path !== 'docs/tutorial.md')
    .flatMap(({ path, text }) =>
      blocksIn(text)
        .filter(({ language }) => language === 'ts')
        .map(({ code, line }) => ({ code, name: `${path.replaceAll('/', '-')}-line-${line}.ts` })),
    );
  expect(samples.length).toBeGreaterThan(pages.length);
  for (const { name, code } of samples) {
    const folder = code.includes("from 'vitest'") ? 'tests' : 'app';
    const located = code.replaceAll(/from '(\.[^']+)'/g, (_, target) => `from '${locate(target)}'`);
    app.write(
      `${folder}/samples/${name}`,
      /^(?:im|ex)port /m.test(code) ? located : `${located}export {};\n`,
    );
  }

  // Without generated types, as the samples name routes and views that the app does not have.
  const problems: string[] = [];
  for (const command of ['tsc -p .', 'tsc -p tests', 'oxlint --type-aware --format unix']) {
    const { code, output } = await run(app.folder, 'npx', command.split(' '));
    if (code !== 0) problems.push(`${command}\n${output}`);
  }
  expect(problems.join('\n')).toBe('');
});

/** A sample imports the example's files from wherever it is meant to stand. */
function locate(target: string) {
  const bare = target.replace(/^(?:\.\.?\/)+/, '');
  const base = ['', 'app/', 'config/', 'tests/app/'].find((start) =>
    existsSync(start + bare.replace(/\.js$/, '.ts')),
  );
  return `../../${base ?? ''}${bare}`;
}
