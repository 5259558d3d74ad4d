import type { Provider } from '../container/provider.js';
import type { Class } from '../container/token.js';
import type { ErrorPages } from '../controllers/error-responder.js';
import type { Limits } from '../http/incoming/limits.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import type { BodyParser } from '../http/server-request.js';
import type { LogLevel } from '../logging/logger.js';
import type { StackOptions } from '../middleware/stack-settings.js';
import type { OpenApiOptions } from '../openapi/options.js';
import type { Routes } from '../routing/define-routes.js';
import type { MethodOverrideOptions } from '../routing/method-override.js';
import type { ViewHelpers } from '../views/rendering.js';

export interface AppOptions extends StackOptions {
  routes: Routes;
  /** Runs for every request, first to last. Default: `defaultMiddleware()`. */
  middleware?: readonly MiddlewareEntry[] | undefined;
  /** Made by `provide()`. A bare class registers itself. */
  providers?: readonly (Provider | Class)[] | undefined;
  /** Draws error pages and handles the app's own errors. Default: a plain built-in page. */
  errorsController?: Class<ErrorPages> | undefined;
  /** Default: `views` in the working directory, if it is there. */
  viewsDir?: string | undefined;
  /** Default: `public` in the working directory, if it is there. */
  publicDir?: string | undefined;
  /** Where uploads wait during their request. Default: the system's temporary folder. */
  tempDir?: string | undefined;
  /** The app's public address. Its path is the base path. */
  url?: string | undefined;
  /** Peers whose `X-Forwarded-*` headers count: addresses, CIDR ranges or `loopback`. Default: none. */
  trustedProxies?: readonly string[] | undefined;
  limits?: Partial<Limits> | undefined;
  /** Body parsers by media type, to add or to replace built-in ones. */
  parsers?: Readonly<Record<string, BodyParser>> | undefined;
  methodOverride?: MethodOverrideOptions | false | undefined;
  viewHelpers?: ViewHelpers | undefined;
  /** Starts a failed `form()` with a list of its errors, which takes the focus. Default false. */
  errorSummary?: boolean | undefined;
  /** The title and version of the document that `OpenApiController` serves. */
  openApi?: OpenApiOptions | undefined;
  /** Shows error details to clients, and logs for people. Default: whether `NODE_ENV` is `development`. */
  debug?: boolean | undefined;
  /** Default `info`. */
  logLevel?: LogLevel | undefined;
}
