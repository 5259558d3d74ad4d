/** Provide one to give every envelope a `meta` key. A request-scoped one may inject the `ServerRequest`. */
export abstract class MetadataProvider {
  abstract metadata(): object | undefined;
}

/** Stands in until the app provides its own. */
export const NO_METADATA: MetadataProvider = { metadata: () => undefined };
