import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { finishesWithin } from '../../async.js';
import type { Application } from '../../application/application.js';
import { DEV_VARIABLE } from '../../application/create-app.js';
import { programAt } from '../scaffold/plinth-package.js';
import { showFailure } from './failure-server.js';

const TIME_TO_STOP = 500;

/** Keeps one thing on the app's port: the app, or a page that says why it cannot start. */
export class Supervisor {
  #app: ChildProcess | undefined;
  #standby: ChildProcess | undefined;
  #failure: Promise<Application | undefined> | undefined;

  get isRunning(): boolean {
    return this.#app !== undefined;
  }

  async start(): Promise<void> {
    await this.#stop();
    const app = this.#standby?.connected ? this.#standby : spawnStandby();
    this.#standby = undefined;
    app.send('start');
    this.#app = app;

    let lastWords = '';
    app.stderr!.on('data', (chunk: Buffer) => {
      process.stderr.write(chunk);
      lastWords = (lastWords + chunk.toString()).slice(-20_000);
    });
    app.once('close', (code) => {
      if (this.#app !== app) return;
      this.#app = undefined;
      console.error('The app has stopped. Save a file to start it again.');
      this.#failure = showFailure(lastWords || `It ended with code ${code}.`);
    });
  }

  /** Readies the process for the next start. */
  prepare(): void {
    this.#standby ??= spawnStandby();
  }

  async close(): Promise<void> {
    this.#standby?.kill();
    await this.#stop();
  }

  async fail(report: string): Promise<void> {
    await this.#stop();
    console.error(report);
    this.#failure = showFailure(report);
  }

  async #stop(): Promise<void> {
    const [app, failure] = [this.#app, this.#failure];
    this.#app = this.#failure = undefined;
    await (await failure)?.close();
    if (!app || app.exitCode !== null || app.signalCode !== null) return;
    // Not `close`, which waits for any process that the app started and that shares its output.
    const exited = once(app, 'exit');
    app.kill();
    if (!(await finishesWithin(exited, TIME_TO_STOP))) app.kill('SIGKILL');
    await exited;
  }
}

function spawnStandby(): ChildProcess {
  return spawn(process.execPath, ['--enable-source-maps', programAt('dev/standby')], {
    env: { ...process.env, NODE_ENV: 'development', [DEV_VARIABLE]: '1' },
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
  });
}
