import { Reusable } from '../container/reusable.js';
import type { Class } from '../container/token.js';
import type { Stage } from '../controllers/context.js';
import { JsonRenderer, ViewRenderer, type Renderer } from '../controllers/renderer.js';
import { JsonPresenter } from '../presenter/json-presenter.js';
import { actionCallsOf } from './action-call.js';
import { endpointsOf, type EndpointParts } from './endpoints.js';
import { RouteMap } from './route-map.js';
import type { Router } from './router.js';

const RENDERERS = { view: ViewRenderer, json: JsonRenderer };

/** Readies every route of every router. */
export function serveRouters(
  routers: readonly Router[],
  parts: EndpointParts & Pick<Stage, 'site' | 'urls'>,
): RouteMap {
  const { container, site, urls } = parts;
  const presenter = new Reusable(container, JsonPresenter, 'The envelope');
  for (const call of actionCallsOf(routers, parts.controllers)) call.assertTakesNoRequest();

  return new RouteMap(
    routers.map((router) => {
      const kind: Class<Renderer> =
        typeof router.renderer === 'string' ? RENDERERS[router.renderer] : router.renderer;
      const renderer = new Reusable(container, kind, router.definition.place);
      const stage = { renderer, viewFolders: router.viewFolders, presenter, site, urls };
      return { router, stage, endpoints: endpointsOf(router, stage, parts) };
    }),
  );
}
