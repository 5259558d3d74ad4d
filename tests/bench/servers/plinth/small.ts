import { serveResources } from './resources.js';

await serveResources([0, 101, 202, 303, 404]);
