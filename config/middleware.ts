import { defaultMiddleware, type MiddlewareEntry } from 'plinth-mvc';

/** Runs for every request, first to last. `RequestLog` and `Compression` can be added here. */
export const middleware: MiddlewareEntry[] = [...defaultMiddleware()];
