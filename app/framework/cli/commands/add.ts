import { print, table, type Command } from '../command.js';
import { enterProject } from '../project.js';
import { addFeatures, featureNamed, FEATURES } from '../scaffold/add-features.js';
import { formatAsApp } from '../scaffold/app-prettier.js';
import { Changes, WRITE_FLAGS } from '../scaffold/changes.js';

const LIST = table(FEATURES.map(({ name, summary }) => [`  ${name}`, summary]));

export const add: Command = {
  args: '[feature...]',
  flags: WRITE_FLAGS,
  details: `The features:\n${LIST}`,
  async run(input) {
    if (input.args.length === 0) return print(`Usage: plinth add <feature...>\n\n${LIST}`);
    const features = input.args.map(featureNamed);
    enterProject();
    const changes = new Changes();
    addFeatures(changes, features, { force: input.flags.force === true });
    changes.assertFree(input, 'Move what is yours away');
    await changes.format(formatAsApp);
    changes.commit(input);
  },
};
