import { join } from 'node:path';
import { expectSuccess, linkPackages, run } from '../framework/cli/new-app.js';

/** The commit of each release. Its programs keep working, and what it stored keeps opening. */
export const RELEASES = ['948c1ff'];

/** Takes a release from git's history into a folder, and builds it there, on its own framework. */
export async function checkOut(commit: string, folder: string) {
  const archive = join(folder, 'release.tar');
  await expectSuccess(run('.', 'git', ['archive', '--output', archive, commit]));
  await expectSuccess(run(folder, 'tar', ['-xf', archive]));
  linkPackages(folder);
  await expectSuccess(run(folder, 'npm', ['run', 'build']));
}
