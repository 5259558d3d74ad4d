import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { finishesWithin } from '../../async.js';
import type { Application } from '../../application/application.js';
import { DEV_VARIABLE } from '../../application/live-reload.js';
import { showFailure } from './failure-server.js';

const TIME_TO_STOP = 500;

/** Keeps one thing on the app's port: the app, or a page that says why it cannot start. */
export class Supervisor {
  #app: ChildProcess | undefined;
  #failure: Promise<Application | undefined> | undefined;

  get isRunning(): boolean {
    return this.#app !== undefined;
  }

  async start(): Promise<void> {
    await this.stop();
    const env = { ...process.env, NODE_ENV: 'development', [DEV_VARIABLE]: '1' };
    // The app leaves when this process does, however that ends, because their channel then closes.
    const leaveWithParent =
      "data:text/javascript,process.once('disconnect',()=>process.exit()).channel.unref()";
    const options = ['--enable-source-maps', '--import', leaveWithParent];
    const app = spawn(process.execPath, [...options, 'dist/app/main.js'], {
      env,
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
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

  async fail(report: string): Promise<void> {
    await this.stop();
    console.error(report);
    this.#failure = showFailure(report);
  }

  async stop(): Promise<void> {
    const [app, failure] = [this.#app, this.#failure];
    this.#app = this.#failure = undefined;
    await (await failure)?.close();
    if (!app) return;
    const closed = once(app, 'close');
    app.kill();
    if (!(await finishesWithin(closed, TIME_TO_STOP))) app.kill('SIGKILL');
    await closed;
  }
}
