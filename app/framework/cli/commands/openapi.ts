import { openApiDocument } from '../../openapi/document.js';
import { print, type Command } from '../command.js';
import { compile, enterProject, loadAppOptions } from '../project.js';

export const openapi: Command = {
  details: 'It needs no database. Save it with: plinth openapi > openapi.json',
  async run() {
    enterProject();
    await compile();
    print(JSON.stringify(openApiDocument(await loadAppOptions()), null, 2));
  },
};
