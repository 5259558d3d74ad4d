import { load } from '../commonjs.js';

// Each loads on first use, so that an app which only links to a feed starts without them.
export const feedsmith = (): typeof import('feedsmith') => load('feedsmith');
export const entities = (): typeof import('entities') => load('entities');
export const zod = (): typeof import('zod') => load('zod');
export const htmlparser = (): typeof import('htmlparser2') => load('htmlparser2');
