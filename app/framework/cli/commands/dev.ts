import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { codeStamp } from '../../application/live-reload.js';
import { pathsIn, stampOf } from '../../files.js';
import { messageOf } from '../../plinth-error.js';
import type { Command } from '../command.js';
import { AssetBuilder } from '../dev/asset-builder.js';
import { Supervisor } from '../dev/supervisor.js';
import { compile, enterProject } from '../project.js';
import { PLINTH_ROOT, programAt } from '../scaffold/plinth-package.js';

const LOOK_EVERY = 100;
const CHECK_AFTER = 1000;

export const dev: Command = {
  details:
    'It runs with NODE_ENV=development. Views, assets and public files need no restart, and the browser reloads itself.',
  async run() {
    enterProject();
    const supervisor = new Supervisor();
    const stop = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort());

    const assets = new AssetBuilder();
    await assets.update();

    const seen = { code: '', views: '' };
    let checker: ChildProcess | undefined;
    let checkAt = Infinity;
    while (!stop.signal.aborted) {
      const code = codeStamp();
      const views = stampOf(pathsIn('views'));
      if (code !== seen.code || (views !== seen.views && !supervisor.isRunning)) {
        checker?.kill();
        const failure = buildFramework() || (await compile().catch(messageOf));
        // The compiler may have seen only some of the files that were saved together.
        if (codeStamp() !== code) continue;
        await (failure ? supervisor.fail(failure) : supervisor.start());
        checkAt = failure ? Infinity : Date.now() + CHECK_AFTER;
      } else if (views !== seen.views) {
        checkAt = Date.now();
      }
      Object.assign(seen, { code, views });
      if ((await assets.update()) && supervisor.isRunning && checkAt === Infinity) checkAt = Date.now();

      // Types are checked beside the running app, and after it has had the machine to itself to start.
      if (Date.now() >= checkAt) {
        checker?.kill();
        checker = spawn(process.execPath, [programAt('dev/check')], { stdio: 'inherit' });
        supervisor.prepare();
        checkAt = Infinity;
      }
      await setTimeout(LOOK_EVERY);
    }
    checker?.kill();
    await supervisor.close();
  },
};

/** In a checkout of Plinth itself, the saved file may be the framework's. Gives the build's complaints. */
function buildFramework(): string {
  const script = 'build-framework.mjs';
  if (process.cwd() !== PLINTH_ROOT || !existsSync(script)) return '';
  const { status, stderr } = spawnSync(process.execPath, [script], { encoding: 'utf8' });
  return status === 0 ? '' : stderr;
}
