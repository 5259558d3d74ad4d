export { buildAssets } from './build-assets.js';
export { plinth } from './plugin.js';
