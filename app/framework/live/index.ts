export { Live, type PublishedEvent, type PublishOptions } from './live.js';
export { provideLive, type LiveOptions } from './provide-live.js';
