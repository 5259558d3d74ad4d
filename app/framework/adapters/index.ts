export type { ConnectHandler, ConnectNext } from './connect.js';
export { fromFetchRequest, fromFetchResponse, toFetchRequest, toFetchResponse } from './fetch-messages.js';
export { fromConnect } from './from-connect.js';
export { middlewareToConnect, type MiddlewareToConnectOptions } from './middleware-to-connect.js';
export { sendResponse } from './send-response.js';
export { toConnect } from './to-connect.js';
export { toFetchHandler, type FetchHandlerOptions } from './to-fetch-handler.js';
