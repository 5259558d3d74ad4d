import { createRequire } from 'node:module';

// Each loads on first use, so that an app which only links to a feed starts without them.
const require = createRequire(import.meta.url);

export const feedsmith = (): typeof import('feedsmith') => require('feedsmith') as typeof import('feedsmith');
export const entities = (): typeof import('entities') => require('entities') as typeof import('entities');
export const zod = (): typeof import('zod') => require('zod') as typeof import('zod');
export const htmlparser = (): typeof import('htmlparser2') =>
  require('htmlparser2') as typeof import('htmlparser2');
