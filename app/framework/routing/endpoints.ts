import type { Container } from '../container/container.js';
import type { Class } from '../container/token.js';
import { closureAction, controllerAction, type Action, type Closure } from '../controllers/action.js';
import type { Stage } from '../controllers/context.js';
import type { ArgumentSource } from '../controllers/declarations.js';
import type { ErrorResponder } from '../controllers/error-responder.js';
import type { BodyRules } from '../http/incoming/exchange.js';
import { mergeLimits, type Limits } from '../http/incoming/limits.js';
import type { MatchedRoute } from '../http/incoming/matched-route.js';
import type { ChainBuilder, Recover, Step } from './chain.js';
import { withGuardsBeforeFiles } from './guards-before-files.js';
import { planOf } from './route-plan.js';
import type { Route, Router } from './router.js';

/** A route as one router serves it: its middleware and its action, joined into one step. */
export interface Endpoint extends BodyRules {
  readonly route: Route;
  readonly matched: MatchedRoute;
  readonly run: Step;
  readonly stage: Stage;
}

export interface EndpointParts {
  container: Container;
  chains: ChainBuilder;
  errors: ErrorResponder;
  limits: Limits;
  /** The classes that `'Controller@action'` can name. */
  controllers: ReadonlySet<Class>;
}

/** A router's own and inherited routes, those of the nearest router first. */
export function endpointsOf(router: Router, stage: Stage, parts: EndpointParts): Endpoint[] {
  const recover: Recover = (error, request, container) =>
    parts.errors.respond(error, request, container, stage);
  const routes = router.lineage.toReversed().flatMap((ancestor) => ancestor.routes);

  return routes.map((route) => {
    const { controller, action: method, middleware, layers } = planOf(route, parts.controllers, router);
    const action = controller
      ? actionOf(route, controller, method, parts)
      : closureAction(route.handler as Closure);
    const limits = layers.reduce(
      (merged, layer) => (layer.limits ? mergeLimits(merged, layer.limits) : merged),
      parts.limits,
    );
    const streamLimit = route.options.stream ? (route.options.limits?.body ?? Infinity) : undefined;
    const last: Step = (request, container) => {
      const { detour } = request.state.exchange;
      if (!detour) return action(request, container, stage);
      return detour(request).then((other) => other ?? action(request, container, stage));
    };
    return {
      route,
      matched: Object.freeze({ name: route.options.name, pattern: route.pattern.text }),
      limits,
      streamLimit,
      stage,
      run: withGuardsBeforeFiles(middleware, last, (some, then) =>
        parts.chains.build(some, then, recover, route.place),
      ),
    };
  });
}

function actionOf(
  { pattern, place }: Route,
  controller: Class,
  method: string,
  { container }: EndpointParts,
): Action {
  const placeholders = pattern.placeholders.map(
    ({ name }): ArgumentSource =>
      ({ request }) =>
        request.params[name],
  );
  const given =
    method === 'handle'
      ? ([({ request }) => request, ...placeholders] satisfies ArgumentSource[])
      : placeholders;
  return controllerAction(container, controller, method, given, place);
}
