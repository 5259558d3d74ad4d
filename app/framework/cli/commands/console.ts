import { once } from 'node:events';
import { start } from 'node:repl';
import { print, type Command } from '../command.js';
import { defineGlobals } from '../console/globals.js';
import { runLines } from '../console/piped-lines.js';
import { compile, enterProject } from '../project.js';
import { withApp } from '../with-app.js';

export const openConsole: Command = {
  details: "It also runs piped lines: echo 'await userModel.find(1)' | plinth console",
  async run() {
    enterProject();
    await compile();
    await withApp(async (app) => {
      const banner = await defineGlobals(app);
      if (!process.stdin.isTTY) return runLines(process.stdin);
      print(`${banner}\nawait works here. Leave with .exit or Ctrl+D.`);
      // In a context of its own, a Date or an Error that was typed would be no instance of the app's.
      await once(start({ useGlobal: true, breakEvalOnSigint: true }), 'exit');
    });
  },
};
