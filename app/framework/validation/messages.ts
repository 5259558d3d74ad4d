import { errorNotice, type Notice } from '../http/notice.js';
import { phrase, type Phrase } from '../wording/wording.js';
import { looksBlank } from './blanks.js';
import { labelIn } from './labels.js';
import { isDefault, problemOf, type Issue } from './problems.js';
import { definitionOf, layersOf, memberOf } from './schema-layers.js';
import { isPasswordName } from './secret-names.js';
import { Unreadable } from './unreadable.js';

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
    const label = labelAt(path, judged) ?? phrase('label.input');
    const problem = describe(issue, label, valueAt(input, path), path.at(-1));
    byField.set(field, errorNotice(problem, { code: issue.code ?? 'invalid', ...(field && { field }) }));
    if (byField.size === MOST_MESSAGES) break;
  }
  return [...byField.values()];
}

export function valueAt(tree: unknown, path: readonly string[]): unknown {
  const child = (node: unknown, key: string): unknown =>
    typeof node === 'object' && node && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined;
  return path.reduce(child, tree);
}

function describe(issue: Issue, label: Phrase, value: unknown, key = ''): Phrase {
  // The schema's own message would not tell what to type instead.
  if (value instanceof Unreadable) return value.problem(label);
  const own: Phrase = (wording) => wording.resolve(issue.message, { label: label(wording) });
  if (!isDefault(issue)) return typeof issue.phrase === 'function' ? issue.phrase : own;
  if (value === undefined || (isPasswordName(key) ? value === '' : looksBlank(value)))
    return phrase('validation.required', { label });
  return issue.code ? problemOf(issue, label) : own;
}

/** The schema's title, or else the key's label. An item of a list goes by its place, counted from 1. */
function labelAt(path: readonly string[], judged: Judged): Phrase | undefined {
  const key = path.at(-1);
  if (key === undefined) return undefined;
  const text = path.reduce(membersAt, alternativesOf(judged.schema)).map(titleOf).find(Boolean);
  const title: Phrase | undefined = text === undefined ? text : (wording) => wording.resolve(text);
  if (!/^\d+$/.test(key)) return title ?? ((wording) => labelIn(wording, key));

  const outer = labelAt(path.slice(0, -1), judged);
  if (!Array.isArray(valueAt(judged.input, path.slice(0, -1)))) return title ?? outer;
  const place = Number(key) + 1;
  if (title) return phrase('label.numbered', { label: title, place });
  return outer ? phrase('label.itemOf', { label: outer, place }) : phrase('label.item', { place });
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
