export { HttpClientError, ResponseError, type RoundTrip } from './errors.js';
export { FakeClient, type FakeReply } from './fake-client.js';
export { FetchClient, type FetchClientOptions } from './fetch-client.js';
export { HttpClient, type ClientLimits, type ClientMiddleware, type SendOptions } from './http-client.js';

export { baseUrl } from './middleware/base-url.js';
export { conditionalCache, type ConditionalCacheOptions } from './middleware/conditional-cache.js';
export { basicAuth, bearerAuth, defaultHeaders } from './middleware/headers.js';
export { logRequests, type LogRequestsOptions } from './middleware/log-requests.js';
export { retry, type RetryOptions } from './middleware/retry.js';
export { throwOnError } from './middleware/throw-on-error.js';

export type { BinaryFile } from './transport/binary-file.js';
export { decoders, type Decoder } from './transport/decoders.js';
export { encoders, type Encoder } from './transport/encoders.js';
export { TransportSerializer } from './transport/transport-serializer.js';
export {
  Transport,
  type TransportOptions,
  type TransportParts,
  type TransportRequest,
} from './transport/transport.js';
export { uriBuilders, type UriBuilder, type UriParameters } from './transport/uri-builders.js';
