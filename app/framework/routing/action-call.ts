import type { Class } from '../container/token.js';
import { inParameterOrder } from '../controllers/action.js';
import { Context } from '../controllers/context.js';
import { declarationOf, type ArgumentSource } from '../controllers/declarations.js';
import { MethodSource, nameIn } from '../controllers/method-source.js';
import { Message } from '../http/message/message.js';
import { PlinthError } from '../plinth-error.js';
import type { Placeholder } from '../urls/placeholder.js';
import { targetOf } from './route-plan.js';
import type { Route, Router } from './router.js';

/** A parameter of an action, and what one route passes to it. */
export interface Parameter {
  readonly index: number;
  /** With any default value. */
  readonly text: string;
  /** A pattern, such as `{ page }`, has none. */
  readonly name: string | undefined;
  /** Its type as the compiler recorded it, which it does for a decorated method. */
  readonly type: unknown;
  readonly given: Placeholder | ArgumentSource | 'service' | undefined;
}

const REQUEST_NAME = /^_?(?:request|req|response|res)$/;

/** An action as one route calls it. */
export class ActionCall {
  readonly method: (...values: never[]) => unknown;
  readonly #types: readonly unknown[];
  #source: MethodSource | undefined;

  constructor(
    readonly route: Route,
    readonly controller: Class,
    readonly action: string,
  ) {
    const prototype = controller.prototype as Record<string, ActionCall['method']>;
    this.method = prototype[action]!;
    this.#types = (Reflect.getMetadata('design:paramtypes', prototype, action) ?? []) as unknown[];
  }

  get source(): MethodSource {
    return (this.#source ??= new MethodSource(this.method));
  }

  /** A decorator of the app's may have replaced the method, and may then pass it or return anything. */
  get isWrapped(): boolean {
    const text = String(this.method);
    return !text.startsWith(`${this.action}(`) && !text.startsWith(`async ${this.action}(`);
  }

  get parameters(): Parameter[] {
    if (this.isWrapped) return [];
    const given = this.#given();
    return this.source.parameters.map((text, index) => {
      return { index, text, name: nameIn(text), type: this.#types[index], given: given[index] };
    });
  }

  /** Whether the action uses a parameter that has the name of one placeholder, and does not get it. */
  isMisnamed({ name, given }: Parameter): boolean {
    if (given !== undefined && (typeof given !== 'object' || given.name === name)) return false;
    return this.route.pattern.placeholders.some((each) => each.name === name) && this.source.reads(name!);
  }

  /** Refuses `show(request, id)`, as in Slim. An action that works all the same, as by not using them, passes. */
  assertTakesNoRequest(): void {
    // Reading every action's text would slow the start.
    const { length } = this.method;
    const isFilled = length <= this.route.pattern.placeholders.length || length <= this.#given().length;
    if (isFilled && !this.#types.some(isMessageOrContext)) return;
    const { parameters, source, route } = this;
    const throws = ({ name, text, given }: Parameter): boolean =>
      given === undefined && text === name && source.reachesInto(name);
    const stray = parameters.find((parameter) => {
      const { index, name, type, given } = parameter;
      const isTyped = isMessageOrContext(type);
      if (!name || !(isTyped || REQUEST_NAME.test(name))) return false;
      if (given === undefined) return throws(parameter);
      if (typeof given !== 'object' || (given.name === name && !isTyped)) return false;
      return (
        (isTyped && source.reads(name)) ||
        parameters.slice(index + 1).some((later) => this.isMisnamed(later) || throws(later))
      );
    });
    if (!stray) return;
    throw new PlinthError(
      'E_INVALID_ACTION',
      `${this.describe(stray)} (${route.place}).\nAn action gets the placeholders only. Remove the parameter, ` +
        'and use this.request and this.response of BaseController, or add @Use(ServerRequest).',
    );
  }

  describe({ index, name, given }: Parameter): string {
    const what = typeof given === 'object' ? `{${given.name}}` : 'nothing';
    const parameter = name ? `'${name}'` : `parameter ${index + 1}`;
    return `${this.controller.name}.${this.action} gets ${what} for ${parameter} on ${this.route.pattern.text}`;
  }

  #given(): Parameter['given'][] {
    const { uses = [], sources = new Map() } = declarationOf(this.controller).actions.get(this.action) ?? {};
    const services = Array<'service'>(uses.length + (this.action === 'handle' ? 1 : 0)).fill('service');
    return inParameterOrder<Parameter['given']>(
      [...services, ...this.route.pattern.placeholders],
      sources,
      undefined,
    );
  }
}

/** The routes that lead to a controller's method. The boot reports those whose handler is not found. */
export function actionCallsOf(routers: readonly Router[], controllers: ReadonlySet<Class>): ActionCall[] {
  return routers
    .flatMap(({ routes }) => routes)
    .flatMap((route) => {
      try {
        const [controller, action] = targetOf(route, controllers);
        const call = controller && new ActionCall(route, controller, action);
        return typeof call?.method === 'function' ? [call] : [];
      } catch {
        return [];
      }
    });
}

function isMessageOrContext(type: unknown): boolean {
  return type === Context || (typeof type === 'function' && type.prototype instanceof Message);
}
