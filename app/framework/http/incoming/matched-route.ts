/** What middleware and actions can know of a route. It is the same frozen object for each of its requests. */
export interface MatchedRoute {
  readonly name: string | undefined;
  /** With its prefixes, and without the app's base path, such as `/articles/{id:int}`. */
  readonly pattern: string;
}
