import { Container } from '../container/container.js';
import { provide } from '../container/provider.js';
import { Reusable } from '../container/reusable.js';
import { Context } from '../controllers/context.js';
import type { Renderer } from '../controllers/renderer.js';
import { HttpResponse } from '../http/http-response.js';
import { ServerRequest } from '../http/server-request.js';
import { JsonPresenter } from '../presenter/json-presenter.js';
import { MetadataProvider, NO_METADATA } from '../presenter/metadata-provider.js';
import type { Routes } from '../routing/define-routes.js';
import { namedPatterns } from '../routing/route-checks.js';
import { linkRouters } from '../routing/router.js';
import { Session, SESSION_ATTRIBUTE } from '../session/session.js';
import { Site } from '../urls/site.js';
import { UrlGenerator } from '../urls/url-generator.js';

export interface AloneOptions {
  /** Default: `GET /`. */
  request?: ServerRequest;
  /** For `urlFor()` and `redirect()` by name. */
  routes?: Routes;
}

class ReportingRenderer implements Renderer {
  render(view: string, data: object): HttpResponse {
    return HttpResponse.json({ view, data });
  }
}

/**
 * Readies a controller that the test has built itself, with no app around it. It gets an empty session, and its
 * `render()` gives `{ view, data }` as JSON.
 *
 * @example const response = await alone(new ArticleController(fakeArticles)).show(7);
 */
export function alone<C extends Context>(
  controller: C,
  { request = new ServerRequest('GET', '/'), routes }: AloneOptions = {},
): C {
  const root = new Container([provide(MetadataProvider, { useValue: NO_METADATA })]);
  const site = new Site(undefined);
  const withSession = request.withAttribute(SESSION_ATTRIBUTE, new Session());
  return Context.attach(controller, withSession, new Container(root, withSession), {
    site,
    urls: new UrlGenerator(site, namedPatterns(linkRouters(routes?.collect() ?? []))),
    presenter: new Reusable(root, JsonPresenter, 'alone()'),
    renderer: new Reusable(root, ReportingRenderer, 'alone()'),
    viewFolders: [],
  });
}
