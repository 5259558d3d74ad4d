import type { Command } from './command.js';

export interface Listing {
  summary: string;
  load(): Promise<Command>;
}

/** Each command loads only when it is called. */
export const COMMANDS: Record<string, Listing> = {
  dev: {
    summary: 'Serve the app, and restart it when a file is saved',
    load: async () => (await import('./commands/dev.js')).dev,
  },
  build: {
    summary: 'Compile to dist/, and check the types of code and views',
    load: async () => (await import('./commands/build.js')).build,
  },
  types: {
    summary: 'Generate the types of routes and views',
    load: async () => (await import('./commands/build.js')).types,
  },
  routes: { summary: 'List the routes', load: async () => (await import('./commands/routes.js')).routes },
  migrate: {
    summary: 'Apply migrations, list them, or undo the last',
    load: async () => (await import('./commands/database.js')).migrate,
  },
  seed: { summary: 'Add the sample data', load: async () => (await import('./commands/database.js')).seed },
  openapi: {
    summary: 'Print the OpenAPI document',
    load: async () => (await import('./commands/openapi.js')).openapi,
  },
  'feed read': {
    summary: "Show a news feed's items",
    load: async () => (await import('./commands/feed.js')).read,
  },
  'feed discover': {
    summary: 'List the feeds that a page links to',
    load: async () => (await import('./commands/feed.js')).discover,
  },
  'xml fields': {
    summary: "Find an XML file's records and list their fields",
    load: async () => (await import('./commands/xml.js')).fields,
  },
  'xml records': {
    summary: "Print an XML file's records as JSON Lines",
    load: async () => (await import('./commands/xml.js')).records,
  },
};
