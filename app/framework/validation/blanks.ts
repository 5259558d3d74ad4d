import { definitionOf, layersOf, type Definition } from './schema-layers.js';

// U+2800 is the Braille pattern with no dots.
const VISIBLE = /[^\s\p{Cc}\p{Default_Ignorable_Code_Point}\u2800]/u;

/** Whether it is text in which a person sees nothing. */
export function looksBlank(value: unknown): boolean {
  return typeof value === 'string' && !VISIBLE.test(value);
}

/** Whether spaces alone are no value for the schema. Text that may be empty may be spaces too. */
export function needsContent(schema: unknown): boolean {
  const rules = rulesOf(schema);
  return rules.some(
    (rule) => ['number', 'bigint', 'date'].includes(rule.type) || isMinimum(rule) || isFormat(rule),
  );
}

/** Whether a blank under `.optional()` means "not given". For free text it is a value. */
export function isBlankAbsent(schema: unknown): boolean {
  const { type = '', format } = definitionOf(schema) ?? {};
  if (['boolean', 'array', 'object'].includes(type) || (type === 'string' && format)) return true;
  const rules = rulesOf(schema);
  // `.min(1)` marks text that `.partial()` may leave out, but that an edit cannot clear.
  return rules.some(isFormat) && !rules.some((rule) => rule.type === 'nullable' || isMinimum(rule));
}

/** The layers and checks that judge the text as it was sent, and so none after a transform. */
function rulesOf(schema: unknown): Definition[] {
  const layers = layersOf(schema).map((layer) => definitionOf(layer)!);
  const end = layers.findIndex(({ type }) => type === 'transform');
  return (end < 0 ? layers : layers.slice(0, end)).flatMap((layer) => [
    layer,
    ...(layer.type === 'string'
      ? ((layer.checks ?? []) as unknown[]).map((check) => definitionOf(check)!)
      : []),
  ]);
}

function isMinimum({ check, minimum }: Definition): boolean {
  return check === 'min_length' && Number(minimum) > 0;
}

/** A format that empty text does not have. */
function isFormat({ check, pattern }: Definition): boolean {
  return check === 'string_format' && (!pattern || ''.search(pattern) < 0);
}
