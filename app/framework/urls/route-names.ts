/** Each route's name, with its parameters. `plinth types` fills it in; until then, any name compiles. */
export interface NamedRoutes {}

export type RouteName = [keyof NamedRoutes] extends [never] ? string : keyof NamedRoutes;

/** What follows a route's name in a call: its parameters, which are optional if all of them are, then `Last`. */
export type RouteArguments<Name, Last = object> = Name extends keyof NamedRoutes
  ? {} extends NamedRoutes[Name]
    ? [params?: NamedRoutes[Name], more?: Last]
    : [params: NamedRoutes[Name], more?: Last]
  : [params?: object, more?: Last];

/** A function of a route's name, the values of its placeholders, and a query. */
export type UrlFunction = <Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>) => string;

/** Any string, except a literal that does not start with a slash: that is a misspelt route name. */
export type LocalPath<Text extends string> = string extends Text ? Text : Text & `/${string}`;
