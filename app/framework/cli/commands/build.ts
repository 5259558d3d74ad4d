import { existsSync } from 'node:fs';
import { usesAssets } from '../../asset-paths.js';
import { buildAssets, findVite } from '../../vite/build-assets.js';
import { print, type Command } from '../command.js';
import { compile, enterProject, findCompiler } from '../project.js';
import { checkTypes } from '../types/check-types.js';
import { generateTypes, TYPES_FOLDER } from '../types/generate-types.js';

export const build: Command = {
  flags: {
    'if-possible': { help: 'Do nothing where TypeScript is not installed, as in production' },
    strict: { help: 'Fail, and not only warn, where an action does not fit its route or its schemas' },
  },
  async run({ flags }) {
    enterProject();
    if (flags['if-possible'] && !findCompiler() && existsSync('dist/app/main.js')) return;
    await compile();
    if (usesAssets() && (findVite() || !flags['if-possible'])) await buildAssets();
    await checkTypes(await generateTypes(), { strict: flags.strict === true });
  },
};

export const types: Command = {
  details: `They go to ${TYPES_FOLDER}. The build and the dev server run this too. It needs no database.`,
  async run() {
    enterProject();
    await compile();
    await generateTypes();
    print(`Wrote ${TYPES_FOLDER}.`);
  },
};
