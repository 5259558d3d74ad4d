import { injectable } from '../container/decorators.js';
import type { Reusable } from '../container/reusable.js';
import { HttpResponse } from '../http/http-response.js';
import { JsonPresenter } from '../presenter/json-presenter.js';
import type { ViewContext } from '../views/rendering.js';
import { Views } from '../views/views.js';
import type { ErrorView } from './error-view.js';

export interface RenderContext extends ViewContext {
  /** The names of the router and its ancestors: the folders in which its views are looked for first. */
  readonly viewFolders: readonly string[];
  /** @internal */
  readonly part?: (() => string | boolean) | undefined;
}

/** Decides what `render()` gives on a router. The container builds it. */
export interface Renderer {
  render(view: string, data: object, context: RenderContext): HttpResponse;
  /** Answers the router's errors. Without it, the errors controller does, through `render()`. */
  renderError?(error: ErrorView, context: RenderContext): HttpResponse;
}

/** How one router shows things. */
export interface Presentation {
  readonly renderer: Reusable<Renderer>;
  readonly viewFolders: readonly string[];
}

@injectable()
export class ViewRenderer implements Renderer {
  constructor(private readonly views: Views) {}

  render(view: string, data: object, context: RenderContext): HttpResponse {
    return HttpResponse.html(this.views.renderFor(context, context.viewFolders, view, data, context.part));
  }
}

@injectable()
export class JsonRenderer implements Renderer {
  constructor(private readonly presenter: JsonPresenter) {}

  render(_view: string, data: object): HttpResponse {
    return this.presenter.success(data);
  }

  renderError(error: ErrorView): HttpResponse {
    return this.presenter.error(error.status, error.messages);
  }
}
