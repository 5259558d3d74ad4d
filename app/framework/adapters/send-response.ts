import type { ServerResponse } from 'node:http';
import type { HttpResponse } from '../http/http-response.js';
import { NodeArrival } from '../http/incoming/arrival.js';
import { Exchange } from '../http/incoming/exchange.js';
import { DEFAULT_LIMITS } from '../http/incoming/limits.js';
import { isUnservedFile, serveFile } from '../http/outgoing/serve-file.js';
import { writeResponse, type WriteOptions } from '../http/outgoing/write-response.js';
import { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';

/**
 * Writes a response onto Node's or Express's. Headers that are set there stay unless the response has its own;
 * cookies and `Vary` add up. It rejects if a file is missing or a stream fails.
 *
 * @example server.get('/report', (req, res) => sendResponse(HttpResponse.file('report.pdf'), res));
 */
export async function sendResponse(response: HttpResponse, target: ServerResponse): Promise<void> {
  if (target.headersSent) {
    throw new PlinthError('E_HEADERS_SENT', 'sendResponse() was given a response that has already begun.');
  }
  const { req: incoming } = target;
  const served = isUnservedFile(response)
    ? await serveFile(ServerRequest.from(new Exchange(new NodeArrival(incoming)), '1.1'), response)
    : response;
  await writeOnto(served, target);
}

/** As `writeResponse()`, for a target that other code has worked on. */
export function writeOnto(
  response: HttpResponse,
  target: ServerResponse,
  options: WriteOptions = { sendTimeout: DEFAULT_LIMITS.sendTimeout },
): Promise<void> | undefined {
  return writeResponse(response, target, { ...options, isShared: true });
}
