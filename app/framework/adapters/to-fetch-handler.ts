import type { Application } from '../application/application.js';
import { fromFetchRequest, toFetchResponse } from './fetch-messages.js';

export interface FetchHandlerOptions<Context> {
  /** The peer's address, which a Fetch request does not carry. It gets both arguments of the handler. */
  remoteAddress?: (request: Request, context: Context) => string | undefined;
}

/**
 * The app as a function from a Fetch request to a Fetch response.
 *
 * @example export default { fetch: toFetchHandler(app) };
 */
export function toFetchHandler<Context = void>(
  app: Application,
  { remoteAddress }: FetchHandlerOptions<Context> = {},
): (request: Request, context: Context) => Promise<Response> {
  return async (request, context) => {
    const serverParams = { REMOTE_ADDR: remoteAddress?.(request, context) };
    return toFetchResponse(await app.handle(fromFetchRequest(request, serverParams)));
  };
}
