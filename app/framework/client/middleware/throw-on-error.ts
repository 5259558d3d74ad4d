import { statusError } from '../errors.js';
import type { ClientMiddleware } from '../http-client.js';

/**
 * Throws a `ResponseError`, which carries the response, for a status of 400 or more.
 *
 * @example throwOnError((status) => status >= 400 && status !== 404)
 */
export function throwOnError(isError = (status: number): boolean => status >= 400): ClientMiddleware {
  return async (request, next) => {
    const response = await next(request);
    if (isError(response.getStatusCode())) throw await statusError({ request, response });
    return response;
  };
}
