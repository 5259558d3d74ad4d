import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import {
  appAt,
  expectSuccess,
  installTarball,
  linkPackages,
  run,
  scratch,
} from '../framework/cli/new-app.js';

/** The commit of each release. Its programs keep working, and what it stored keeps opening. */
export const RELEASES = ['948c1ff'];

/** Gives a suite the folder of a release, and apps made by it. */
export function useRelease(commit: string) {
  const release = mkdtempSync(join(tmpdir(), 'plinth release '));
  beforeAll(() => checkOut(commit, release));
  afterAll(() => rmSync(release, { recursive: true }));
  return { release, upgradedApp: (...flags: string[]) => appFrom(release, ...flags) };
}

/** Takes a release from git's history into a folder, and builds it there, on its own framework. */
async function checkOut(commit: string, folder: string) {
  const archive = join(folder, 'release.tar');
  await expectSuccess(run('.', 'git', ['archive', '--output', archive, commit]));
  await expectSuccess(run(folder, 'tar', ['-xf', archive]));
  linkPackages(folder);
  await expectSuccess(run(folder, 'npm', ['run', 'build']));
}

/** An app that the release in this folder made, with today's Plinth installed. */
async function appFrom(release: string, ...flags: string[]) {
  const parent = scratch();
  const folder = join(parent, 'plinth');
  await expectSuccess(
    run(release, 'node', ['dist/app/framework/cli/main.js', 'new', folder, '--from', '1.0.0', ...flags]),
  );
  await expectSuccess(run('.', 'npm', ['pack', '--ignore-scripts', '--pack-destination', parent]));
  const tarball = readdirSync(parent).find((name) => name.endsWith('.tgz'))!;
  await installTarball(folder, join(parent, tarball));
  return appAt(folder, join(folder, 'node_modules/plinth-mvc/dist/app/framework/cli/main.js'));
}
