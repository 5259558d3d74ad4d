import { serveResources } from './resources.js';

await serveResources(Array.from({ length: 500 }, (_, number) => number));
