import type { Provider } from '../container/provider.js';
import type { Class } from '../container/token.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import type { StackOptions } from '../middleware/stack-settings.js';
import type { Routes } from '../routing/define-routes.js';
import type { EnvelopeDescription } from './envelope.js';

/** The `openApi` option of `createApp()`. */
export interface OpenApiOptions {
  /** Default `API`. */
  title?: string;
  /** The version of your API. Default `1.0.0`. */
  version?: string;
  /** An introduction, in Markdown. */
  description?: string;
  /** The names of the routers to describe. Default: every JSON router that has no parent. */
  routers?: readonly string[];
  /** The shape of the answers, where the app's `JsonPresenter` changes it. */
  envelope?: EnvelopeDescription;
}

/** The part of `AppOptions` that the document is made from. */
export interface DescribedApp extends StackOptions {
  routes: Routes;
  middleware?: readonly MiddlewareEntry[] | undefined;
  providers?: readonly (Provider | Class)[] | undefined;
  errorsController?: Class | undefined;
  url?: string | undefined;
  openApi?: OpenApiOptions | undefined;
}
