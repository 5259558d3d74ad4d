import { load } from '../commonjs.js';
import type { Notice } from '../http/notice.js';
import { looksBlank } from './blanks.js';
import { wordsOf } from './name-words.js';
import { isDefault, problemOf, type Issue } from './problems.js';
import { definitionOf, layersOf, memberOf } from './schema-layers.js';
import { isPasswordName } from './secret-names.js';
import { UnclearNumber } from './typed-number.js';

/** What a schema has judged. */
export interface Judged {
  schema: unknown;
  input: unknown;
  /** For each list that came with gaps in its indexes, the indexes that it came with. */
  sentKeys: ReadonlyMap<unknown, string[]>;
}

const MOST_MESSAGES = 100;

/** One message for each field that has an issue: its first. */
export function messagesFor(issues: readonly Issue[], judged: Judged): Notice[] {
  const { input, sentKeys } = judged;
  const byField = new Map<string, Notice>();
  for (const issue of issues) {
    const path = (issue.path ?? []).map((step) => String(typeof step === 'object' ? step.key : step));
    const field = path
      .map((key, at) => sentKeys.get(valueAt(input, path.slice(0, at)))?.[Number(key)] ?? key)
      .join('.');
    if (byField.has(field)) continue;
    const problem = describe(issue, valueAt(input, path), path.at(-1));
    const message = problem ? `${labelAt(path, judged) ?? 'The input'} ${problem}.` : issue.message;
    byField.set(field, { type: 'error', message, code: issue.code ?? 'invalid', ...(field && { field }) });
    if (byField.size === MOST_MESSAGES) break;
  }
  return [...byField.values()];
}

/** `releasedAt` and `released_at` give `Released at`. `authorId` gives `Author`, and `tagIds` gives `Tags`. */
export function labelOf(name: string): string {
  const words = wordsOf(name).trim();
  const named = words.replace(/ ids?$/, '');
  const label = words.endsWith(' ids') ? load('pluralize').plural(named) : named;
  return label.charAt(0).toUpperCase() + label.slice(1);
}

export function valueAt(tree: unknown, path: readonly string[]): unknown {
  const child = (node: unknown, key: string): unknown =>
    typeof node === 'object' && node && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined;
  return path.reduce(child, tree);
}

/** Gives nothing where the issue's own message is to stay. */
function describe(issue: Issue, value: unknown, key = ''): string | undefined {
  // The schema's own message would not tell what to type instead.
  if (value instanceof UnclearNumber) return value.problem;
  if (!isDefault(issue)) return undefined;
  if (value === undefined || (isPasswordName(key) ? value === '' : looksBlank(value))) return 'is required';
  return issue.code && problemOf(issue);
}

/** The schema's title, or else the key in words. An item of a list goes by its place, counted from 1. */
function labelAt(path: readonly string[], judged: Judged): string | undefined {
  const key = path.at(-1);
  if (key === undefined) return undefined;
  const title = path.reduce(membersAt, alternativesOf(judged.schema)).map(titleOf).find(Boolean);
  if (!/^\d+$/.test(key)) return title ?? labelOf(key);

  const outer = labelAt(path.slice(0, -1), judged);
  if (!Array.isArray(valueAt(judged.input, path.slice(0, -1)))) return title ?? outer;
  const place = Number(key) + 1;
  return title ? `${title} ${place}` : `Item ${place}${outer ? ` of ${outer}` : ''}`;
}

function membersAt(schemas: unknown[], key: string): unknown[] {
  return [...new Set(schemas.map((schema) => memberOf(definitionOf(schema)!, key)))].flatMap(alternativesOf);
}

/** Every schema that has a say about one value, the outermost first. */
function alternativesOf(schema: unknown): unknown[] {
  return layersOf(schema).flatMap((layer) => {
    const { options = [], left, right } = definitionOf(layer)!;
    return [layer, ...[...options, left, right].flatMap(alternativesOf)];
  });
}

function titleOf(schema: unknown): string | undefined {
  return (schema as { meta?: () => { title?: string } | undefined }).meta?.()?.title;
}
