export type { AppOptions } from './application/app-options.js';
export type { Application, ListenOptions } from './application/application.js';
export { createApp } from './application/create-app.js';
export type { ViewScope } from './application/view-scope.js';

export { Container } from './container/container.js';
export { inject, injectable, requestScoped, singleton } from './container/decorators.js';
export { provide, type Provider } from './container/provider.js';
export type { Lifetime } from './container/recipe.js';
export type { Class, Token } from './container/token.js';

export { BaseController, type Context } from './controllers/context.js';
export { Catch, Controller, Delete, Get, Patch, Post, Put, Route, Use } from './controllers/decorators.js';
export type { ErrorView } from './controllers/error-view.js';
export type {
  GroupOptions,
  Middleware,
  MiddlewareEntry,
  MiddlewareFunction,
  Next,
  RouteOptions,
} from './http/middleware.js';
export type { RenderContext, Renderer } from './controllers/renderer.js';

export { loadEnv, type EnvSources } from './environment/load-env.js';

export { MessageBody } from './http/body/message-body.js';
export type { CookieOptions } from './http/message/cookies.js';
export type { ServerEvent } from './http/outgoing/event-stream.js';
export {
  BadRequestError,
  ConflictError,
  ForbiddenError,
  HttpError,
  MethodNotAllowedError,
  NotFoundError,
  PayloadTooLargeError,
  ServiceUnavailableError,
  TooManyRequestsError,
  UnauthorizedError,
  UnsupportedMediaTypeError,
} from './http/http-error.js';
export { HttpRequest } from './http/http-request.js';
export { HttpResponse } from './http/http-response.js';
export type { Limits, RequestLimits } from './http/incoming/limits.js';
export type { MatchedRoute } from './http/incoming/matched-route.js';
export { routeOf } from './http/server-request.js';
export type { Notice, NoticeType } from './http/notice.js';
export type { FieldTree } from './http/parsers/field-tree.js';
export { ServerRequest, type BodyParser, type UploadedFiles } from './http/server-request.js';
export { storeUpload, type StoredUpload, type UploadRules } from './http/uploads/store-upload.js';
export { UploadedFile } from './http/uploads/uploaded-file.js';
export { Uri } from './http/message/uri.js';
export { RequestWrapper, ResponseWrapper } from './http/message/wrappers.js';

export { createLogger, Logger, type LogLevel } from './logging/logger.js';

export { ApiVersion } from './middleware/api-version.js';
export { Compression } from './middleware/compression.js';
export { Cors } from './middleware/cors.js';
export { defaultMiddleware } from './middleware/default-middleware.js';
export { HostGuard } from './middleware/host-guard.js';
export { Once, type OnceOptions } from './middleware/once.js';
export { RateLimitStore } from './middleware/rate-limit-store.js';
export { RateLimit, type RateLimitOptions } from './middleware/rate-limit.js';
export { RequestLog } from './middleware/request-log.js';
export { SecurityHeaders } from './middleware/security-headers.js';

export type { EnvelopeDescription } from './openapi/envelope.js';
export type { MiddlewareDescription } from './openapi/guards.js';
export { OpenApiController } from './openapi/open-api-controller.js';
export type { OpenApiOptions } from './openapi/options.js';
export { pageOf } from './openapi/page-of.js';
export { Returns, type ReturnsOptions } from './openapi/returns.js';

export { PlinthError } from './plinth-error.js';

export { JsonPresenter, type Envelope } from './presenter/json-presenter.js';
export { MetadataProvider } from './presenter/metadata-provider.js';
export { Serializer } from './presenter/serializer.js';

export { defineRoutes, type Routes } from './routing/define-routes.js';
export type { Handler, RouterOptions } from './routing/definitions.js';
export { headerIs, type Identity } from './routing/identities.js';
export type { RouteBuilder } from './routing/route-builder.js';

export { exitOnFailure } from './server/exit-on-failure.js';

export { Csrf, csrfToken } from './session/csrf.js';
export type { Flash } from './session/flash.js';
export { MemorySessionStore } from './session/memory-session-store.js';
export { ListingSessionStore, SessionStore, type SessionRecord } from './session/session-store.js';
export { sessionOf, type Session } from './session/session.js';
export { Sessions, type SessionOptions } from './session/sessions.js';

export type { NamedRoutes, RouteName } from './urls/route-names.js';
export { UrlGenerator } from './urls/url-generator.js';

export { Body, Query } from './validation/decorators.js';
export { StaleError } from './validation/stale-error.js';
export { uploadRules } from './validation/upload-rules.js';
export { validate, validateBody, validateQuery } from './validation/validate.js';
export { ValidationError } from './validation/validation-error.js';
export { etagOf, expectedVersion, Version, type ExpectedVersion } from './validation/version.js';

export { escapeHtml } from './views/escape.js';
export type { ViewContext, ViewHelpers } from './views/rendering.js';
export type { NamedViews, ViewName } from './views/view-names.js';
export { Views } from './views/views.js';
