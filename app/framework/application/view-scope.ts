import type { Notice } from '../http/notice.js';
import type { RouteArguments, RouteName, UrlFunction } from '../urls/route-names.js';
import type { FieldOptions } from '../validation/field-html.js';
import type { FormOptions } from '../validation/form-helpers.js';
import type { IncludeArguments, ViewName } from '../views/view-names.js';

/** Every name that a view with this data can use, as the type checker sees it. `Own` is the app's `viewHelpers`. */
export type ViewScope<Data, Own = {}> = Omit<BuiltIn<Data>, keyof Own> & {
  [Name in keyof Own]: OmitThisParameter<Own[Name]>;
};

interface BuiltIn<Data> {
  layout<Name extends ViewName>(name: Name, ...rest: IncludeArguments<Name, Data & { body: string }>): void;
  include<Name extends ViewName>(name: Name, ...rest: IncludeArguments<Name, Data>): string;
  block(name: string, write?: () => void): string;
  capture(write: () => void): string;
  output(html: unknown): void;

  urlFor: UrlFunction;
  relativeUrlFor: UrlFunction;
  fullUrlFor: UrlFunction;
  asset(path: string): string;
  assetTags(names: string | readonly string[], attributes?: Readonly<Record<string, unknown>>): string;
  safeUrl(url: string | URL | null | undefined): string;
  json(value: unknown): string;
  cspNonce(): string;

  form<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name, FormOptions>): string;
  field(name: string, options?: FieldOptions): string;
  old(name: string, fallback?: unknown): unknown;
  errorFor(name: string): string | undefined;
  csrfToken(): string;
  flashes(): Notice[];
}
