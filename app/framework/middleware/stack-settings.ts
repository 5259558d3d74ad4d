import type { Site } from '../urls/site.js';

export interface CorsOptions {
  /** Whether other origins may send cookies. Default false. */
  credentials?: boolean;
  /** Default: GET, HEAD, POST, PUT, PATCH, DELETE. */
  methods?: readonly string[];
  /** Request headers to allow. Default: those that the browser asks for. */
  headers?: readonly string[];
  /** Response headers that scripts may read. Default: Location, Retry-After, X-Request-Id. */
  exposeHeaders?: readonly string[];
  /** Seconds for which a browser may keep a preflight's answer. Default 600. */
  maxAge?: number;
}

/** The options of `createApp()` that the default middleware reads. */
export interface StackOptions {
  /** Host names besides localhost and `url`'s. `*.example.com` takes any subdomain, and `*` any host. */
  allowedHosts?: readonly string[] | undefined;
  /** The path that is answered whatever the Host header says. Default `/health`. */
  healthPath?: string | false | undefined;
  /** Origins whose scripts may call the app, such as `https://app.example.com`, or `*`. Default: none. */
  corsOrigins?: readonly string[] | undefined;
  cors?: CorsOptions | undefined;
  /** Directives to add to the Content-Security-Policy, or to replace; `false` drops one. */
  contentSecurityPolicy?: Readonly<Record<string, string | false>> | undefined;
  /** Security headers to add or replace; `false` drops one. */
  securityHeaders?: Readonly<Record<string, string | false>> | undefined;
  /** The versions that the version header may name. Default: the header is ignored. */
  apiVersions?: readonly string[] | undefined;
  /** Default `Api-Version`. */
  apiVersionHeader?: string | undefined;
}

/** Carries those options to the middleware through the container. */
export class StackSettings {
  constructor(
    readonly options: StackOptions,
    readonly site: Site,
  ) {}
}
