import type { Router } from '../routing/router.js';
import type { DescribedApp } from './options.js';

/** One app's document. It is built, and the code for that is loaded, when it is first asked for. */
export class PublishedDocument {
  #document: Promise<object> | undefined;

  constructor(
    private readonly app: DescribedApp,
    private readonly routers: readonly Router[],
  ) {}

  get title(): string {
    return this.app.openApi?.title ?? 'API';
  }

  read(): Promise<object> {
    return (this.#document ??= import('./document.js').then(({ openApiDocument }) =>
      openApiDocument(this.app, this.routers),
    ));
  }
}
