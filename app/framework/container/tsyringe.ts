import { load } from '../commonjs.js';

// tsyringe refuses to load before this does.
load('reflect-metadata');

export const tsyringe = load('tsyringe');
