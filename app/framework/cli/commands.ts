import type { Command } from './command.js';

export interface Listing {
  summary: string;
  load(): Promise<Command>;
}

/** Each command loads only when it is called. */
export const COMMANDS: Record<string, Listing> = {
  new: {
    summary: 'Start an app in a new folder',
    load: async () => (await import('./commands/new.js')).create,
  },
  'make:resource': {
    summary: 'Add a table with its pages, API and tests',
    load: async () => (await import('./commands/make.js')).resource,
  },
  'make:controller': {
    summary: 'Add a controller with its routes, views and test',
    load: async () => (await import('./commands/make.js')).controller,
  },
  'make:model': {
    summary: 'Add a model and its migration',
    load: async () => (await import('./commands/make.js')).model,
  },
  'make:middleware': {
    summary: 'Add a middleware class',
    load: async () => (await import('./commands/make.js')).middleware,
  },
  'make:job': {
    summary: 'Add a job and its test',
    load: async () => (await import('./commands/make.js')).job,
  },
  'make:command': {
    summary: 'Add a command and its test',
    load: async () => (await import('./commands/make.js')).command,
  },
  'make:migration': {
    summary: 'Add a migration',
    load: async () => (await import('./commands/make.js')).migration,
  },
  add: {
    summary: 'Add a feature, such as a front-end build, or list them',
    load: async () => (await import('./commands/add.js')).add,
  },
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
  'database copy': {
    summary: "Move a stopped app's data from SQLite to PostgreSQL",
    load: async () => (await import('./commands/copy.js')).copy,
  },
  run: {
    summary: "Run one of the app's own commands, or list them",
    load: async () => (await import('./commands/run.js')).run,
  },
  console: {
    summary: "Open a JavaScript prompt with the app's services",
    load: async () => (await import('./commands/console.js')).openConsole,
  },
  work: {
    summary: 'Run jobs, and serve nothing',
    load: async () => (await import('./commands/work.js')).work,
  },
  jobs: {
    summary: 'Count the jobs by name and state',
    load: async () => (await import('./commands/jobs.js')).counts,
  },
  'jobs list': {
    summary: 'List the jobs in a state',
    load: async () => (await import('./commands/jobs.js')).list,
  },
  'jobs show': {
    summary: "Show a job's payload and whole error",
    load: async () => (await import('./commands/jobs.js')).show,
  },
  'jobs retry': {
    summary: 'Give failed jobs one more attempt',
    load: async () => (await import('./commands/jobs.js')).retry,
  },
  'jobs discard': {
    summary: 'Delete failed or waiting jobs',
    load: async () => (await import('./commands/jobs.js')).discard,
  },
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
