import { toJson } from '../http/text/to-json.js';
import type { Carrier } from '../logging/tracing.js';
import { PlinthError } from '../plinth-error.js';
import { validate } from '../validation/validate.js';
import { ValidationError } from '../validation/validation-error.js';
import type { Definition } from './job.js';

/** The JSON to store. It is read back at once, so that what a worker would refuse is refused here. */
export async function writePayload(
  definition: Definition,
  payload: unknown,
  trace?: Carrier,
): Promise<string> {
  if (!definition.payload && payload !== undefined) {
    throw new PlinthError(
      'E_INVALID_PAYLOAD',
      `The job ${definition.name} takes no payload. Give its schema to @Job() as { payload }.`,
    );
  }
  const json = toJson({ payload, trace });
  await readPayload(definition, json);
  return json;
}

export async function readPayload({ name, payload: schema }: Definition, json: string): Promise<unknown> {
  try {
    return schema && (await validate(schema, (JSON.parse(json) as { payload?: unknown }).payload));
  } catch (error) {
    // It is the code's mistake, and no visitor's.
    if (!(error instanceof ValidationError)) throw error;
    throw new PlinthError(
      'E_INVALID_PAYLOAD',
      `The payload of the job ${name} is not valid. ${error.message}`,
    );
  }
}

/** That of the code which dispatched the job. */
export function traceIn(json: string): Carrier {
  return (JSON.parse(json) as { trace?: Carrier }).trace ?? {};
}
