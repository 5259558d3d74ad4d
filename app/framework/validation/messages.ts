import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Notice } from '../http/notice.js';

/** What zod adds to an issue. */
interface Issue extends StandardSchemaV1.Issue {
  code?: string;
  expected?: string;
  origin?: string;
  minimum?: number | bigint;
  maximum?: number | bigint;
  inclusive?: boolean;
  exact?: boolean;
  values?: unknown[];
}

// zod's English defaults, which speak of types. A message of the schema's own, or in another language, stays.
const FOR_DEVELOPERS = /^(?:Invalid (?:input|option)|Too (?:small|big))(?:: expected |$)/;
const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  bigint: 'a whole number',
  boolean: 'true or false',
  date: 'a date',
  array: 'a list',
  object: 'an object',
  file: 'a file',
  UploadedFile: 'a file',
};
const UNITS: Record<string, string> = { string: 'character', array: 'item', file: 'byte' };
const MOST_MESSAGES = 100;

/** One message for each field that has an issue: its first. */
export function messagesFor(issues: readonly Issue[], input: unknown): Notice[] {
  const byField = new Map<string, Notice>();
  for (const issue of issues) {
    const path = (issue.path ?? []).map((step) => String(typeof step === 'object' ? step.key : step));
    const field = path.join('.');
    if (byField.has(field)) continue;
    const problem = FOR_DEVELOPERS.test(issue.message) && describe(issue, valueAt(input, path));
    const message = problem
      ? `${labelOf(path.findLast((key) => !/^\d+$/.test(key)) ?? 'the input')} ${problem}.`
      : issue.message;
    byField.set(field, { type: 'error', message, code: issue.code ?? 'invalid', ...(field && { field }) });
    if (byField.size === MOST_MESSAGES) break;
  }
  return [...byField.values()];
}

/** `releasedAt` and `released_at` give `Released at`. */
export function labelOf(name: string): string {
  const words = name
    .replaceAll(/(?<=[a-z\d])(?=[A-Z])|[_-]+/g, ' ')
    .trim()
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function valueAt(tree: unknown, path: readonly string[]): unknown {
  const child = (node: unknown, key: string): unknown =>
    typeof node === 'object' && node && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined;
  return path.reduce(child, tree);
}

function describe(issue: Issue, value: unknown): string | undefined {
  const { code, origin = '', minimum, maximum, inclusive = true, exact } = issue;
  if (value === undefined || (typeof value === 'string' && value.trim() === '')) return 'is required';
  if (code === 'invalid_type') return KINDS[issue.expected ?? ''] && `must be ${KINDS[issue.expected!]}`;
  if (code === 'invalid_value') return `must be ${issue.values?.map(String).join(' or ')}`;
  if (code === 'custom' || code === 'invalid_union') return 'is not valid';
  const limit = minimum ?? maximum;
  if (limit === undefined || origin === 'date') return undefined;

  const [included, excluded] = code === 'too_small' ? ['at least', 'more than'] : ['at most', 'less than'];
  const bound = `${exact ? 'exactly' : inclusive ? included : excluded} ${limit.toLocaleString('en', { maximumFractionDigits: 20 })}`;
  return UNITS[origin] ? `must have ${bound} ${UNITS[origin]}${limit === 1 ? '' : 's'}` : `must be ${bound}`;
}
