import { Context } from '../../controllers/context.js';
import { declarationOf } from '../../controllers/declarations.js';
import { listIn, nameIn, type MethodSource } from '../../controllers/method-source.js';
import type { DeclaredAnswer } from '../../openapi/returns.js';
import type { ActionCall, Parameter } from '../../routing/action-call.js';
import type { InputSource } from '../../validation/decorators.js';
import { versionSource } from '../../validation/version.js';
import { fieldsOf, shapeOf } from './schema-shape.js';

/** What may be wrong with an action. Only its types can often tell, so the compiler has the last word. */
export interface Suspicion {
  /** A type that is `never` unless it is so: see `ACTION_TYPES`. */
  readonly test: string;
  readonly message: string;
}

const CERTAIN = "''";
const BY_POSITION =
  "Placeholders go by position, those of prefixes first: give each a parameter, in the path's order.";

/** `calls` are all the routes of one method, and `method` the type arguments that name it. */
export function suspicionsOf(calls: readonly ActionCall[], method: string): Suspicion[] {
  const suspicions = calls.flatMap((call) => [
    ...call.parameters.flatMap((parameter) => {
      const { index, given } = parameter;
      const declared = `Takes<${method}, ${index}>`;
      if (typeof given === 'object') return ofPlaceholder(call, parameter, declared);
      if (given === versionSource) return ofVersion(call, parameter, declared);
      if (typeof given === 'function') return ofInput(call, parameter, declared);
      return calls.some((other) => other.parameters[index]?.given)
        ? []
        : ofUnfilled(call, parameter, declared);
    }),
    ...ofAnswer(call, `Gives<${method}>`),
  ]);
  return [...new Map(suspicions.map((each) => [each.message, each])).values()];
}

function ofPlaceholder(call: ActionCall, parameter: Parameter, declared: string): Suspicion[] {
  const { name, text, type, given } = parameter;
  if (call.isMisnamed(parameter)) {
    // With `/{userId}/posts/{id}`, `show(id, postId)` is only oddly named. So is one that reads `params.id` itself.
    const other = call.parameters.find((each) => typeof each.given === 'object' && each.given.name === name);
    const isRenamed = other?.name !== undefined && call.source.reads(other.name) && !call.isMisnamed(other);
    const uses = [...call.source.body.matchAll(/\bparams\b(?:\.([\w$]+))?/g)];
    const isLost = !isRenamed && !uses.some(([, key = name]) => key === name);
    const shape = typeof given === 'object' && given.kind === 'int' ? 'number' : 'string';
    const test = isLost ? CERTAIN : `Clash<${declared}, ${shape}>`;
    return [{ test, message: `${call.describe(parameter)}. ${BY_POSITION}` }];
  }
  const isUsed = name ? call.source.reads(name) : text.startsWith('{');
  if (!isUsed || type === String || type === Number) return [];
  const fix =
    'A placeholder is text or a number. The request is this.request, and services go to the constructor.';
  return [{ test: `NoScalar<${declared}>`, message: `${call.describe(parameter)}. ${fix}` }];
}

function ofUnfilled(call: ActionCall, parameter: Parameter, declared: string): Suspicion[] {
  const { name, text } = parameter;
  // One with a default is ready for that.
  if (text.includes('=')) return [];
  const isMisnamed = call.isMisnamed(parameter);
  if (!isMisnamed && !(name ? call.source.reliesOn(name) : text.startsWith('{'))) return [];
  const fix = isMisnamed
    ? BY_POSITION
    : 'Add a placeholder, @Query, @Body or @Use for it. The request is this.request.';
  return [{ test: `Needed<${declared}>`, message: `${call.describe(parameter)}. ${fix}` }];
}

function ofVersion(
  { source, controller, action }: ActionCall,
  { name }: Parameter,
  declared: string,
): Suspicion[] {
  const start = `@Version on ${controller.name}.${action}`;
  if (name && !source.reads(name))
    return [{ test: CERTAIN, message: `${start} checks nothing by itself. Pass '${name}' to the model.` }];
  const message = `${start} never gives the type of its parameter. Type it as ExpectedVersion.`;
  return [{ test: `Clash<${declared}, number>`, message }];
}

function ofInput(
  { source, controller, action }: ActionCall,
  parameter: Parameter,
  declared: string,
): Suspicion[] {
  const { schema, part } = parameter.given as InputSource;
  const shape = shapeOf(schema, 'output');
  if (shape === 'unknown' || (parameter.name && !source.reads(parameter.name))) return [];
  const start = `The schema of ${part === 'body' ? '@Body' : '@Query'} on ${controller.name}.${action}`;
  const fix = 'Type the parameter as z.output<typeof schema>.';
  const fields = fieldsOf(schema, 'output');
  const dropped = fields?.isClosed
    ? fieldsUsed(source, parameter).filter((name) => !fields.shapes.has(name))
    : [];
  return [
    {
      test: `Clash<${declared}, ${shape}>`,
      message: `${start} never gives the type of its parameter. ${fix}`,
    },
    ...dropped.map((name) => ({
      test: `Needed<Field<${declared}, '${name}'>>`,
      message: `${start} has no '${name}', which the action reads. Add it to the schema. ${fix}`,
    })),
  ];
}

/** The fields that a method takes for granted. One that hands the object on first may be given more that way. */
function fieldsUsed(source: MethodSource, { name, text }: Parameter): string[] {
  if (!name) {
    const keys = text.startsWith('{')
      ? listIn(text.slice(1)).items.filter((item) => item === nameIn(item))
      : [];
    return keys.filter((key) => source.reliesOn(key));
  }
  const uses = [...source.body.matchAll(/(?<![\w$.])([\w$]+)(?:\.([\w$]+))?/g)].filter(
    ([, each]) => each === name,
  );
  const handedOn = uses.findIndex(([, , key]) => key === undefined);
  const keys = uses.slice(0, handedOn < 0 ? undefined : handedOn).map(([, , key]) => key!);
  return keys.filter((key) => !(key in Object.prototype) && source.reliesOn(`${name}.${key}`));
}

/** With several answers, the status decides between them. An app's own `success()` may change the data first. */
function ofAnswer({ source, controller, action }: ActionCall, declared: string): Suspicion[] {
  const [answer, second] = (declarationOf(controller).actions.get(action)?.answers ?? []) as DeclaredAnswer[];
  const prototype: unknown = controller.prototype;
  const hasOwnSuccess = prototype instanceof Context && prototype.success !== Context.prototype.success;
  if (!answer?.schema || second || hasOwnSuccess) return [];
  const start = `${controller.name}.${action} returns`;
  const written = fieldsReturned(source);
  const missing =
    written && fieldsOf(answer.schema, 'input')?.required.find((name) => !written.includes(name));
  if (missing)
    return [{ test: CERTAIN, message: `${start} no '${missing}', which its @Returns schema needs.` }];
  const message = `${start} a type that its @Returns schema never takes. Change one of them.`;
  return [{ test: `Clash<${declared}, ${shapeOf(answer.schema, 'input')}>`, message }];
}

/** A value may have more fields than its type, so only an object that the last statement writes out lacks one. */
function fieldsReturned({ body }: MethodSource): string[] | undefined {
  const { items, rest } = listIn(/^[^]*\breturn (?:this\.success\()?\{([^]*)/.exec(body)?.[1] ?? '');
  const keys = items.map((item) => /^[A-Za-z_$][\w$]*(?=$|:)/.exec(item)?.[0]);
  return /^\)?;?\s*\}$/.test(rest) && keys.every((key) => key !== undefined) ? keys : undefined;
}
