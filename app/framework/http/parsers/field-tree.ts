import { BadRequestError } from '../http-error.js';
import type { Allowance } from '../limits.js';

/** Form fields, nested by the brackets in their names. */
export interface FieldTree<Leaf = string> {
  [name: string]: FieldValue<Leaf> | undefined;
}
export type FieldValue<Leaf = string> = Leaf | FieldValue<Leaf>[] | FieldTree<Leaf>;
export type Field<Leaf = string> = readonly [name: string, value: Leaf];

const INDEX = /^(?:0|[1-9]\d*)$/;

class Branch<Leaf> {
  readonly children = new Map<string, Leaf | Branch<Leaf>>();
  nextIndex = 0;
  hasNames = false;
}

/**
 * Nests fields by name, the same way for a query, a form and multipart: `a[]` and a repeated `a` make a list,
 * as do indexes that count from 0 with no gap, and `a[b]` makes an object.
 */
export function buildFieldTree<Leaf>(fields: Iterable<Field<Leaf>>, allowance: Allowance): FieldTree<Leaf> {
  const root = new Branch<Leaf>();
  let count = 0;
  for (const [name, value] of fields) {
    allowance.check('fields', ++count);
    const path = pathOf(name);
    allowance.check('depth', path.length);
    if (name !== '' && !path.includes('__proto__')) insert(root, path, value, name, allowance);
  }
  return toObject(root);
}

/** `a[b][]` gives `a`, `b` and an empty key. A name with stray brackets is a plain name. */
export function pathOf(name: string): string[] {
  const open = name.indexOf('[');
  if (open < 1 || !name.endsWith(']')) return [name];
  const keys = name.slice(open + 1, -1).split('][');
  return keys.some((key) => /[[\]]/.test(key)) ? [name] : [name.slice(0, open), ...keys];
}

function insert<Leaf>(
  root: Branch<Leaf>,
  path: string[],
  value: Leaf,
  name: string,
  allowance: Allowance,
): void {
  let branch = root;
  let key = path[0]!;
  for (const next of path.slice(1)) {
    branch = branchAt(branch, key, next === '', name);
    key = keyIn(branch, next, allowance);
  }
  if (branch.children.has(key)) {
    branch = branchAt(branch, key, true, name);
    if (branch.hasNames) throw conflict(name);
    key = keyIn(branch, '', allowance);
  }
  branch.children.set(key, value);
}

function branchAt<Leaf>(parent: Branch<Leaf>, key: string, appending: boolean, name: string): Branch<Leaf> {
  const child = parent.children.get(key);
  if (child instanceof Branch) return child;
  const branch = new Branch<Leaf>();
  if (child !== undefined) {
    if (!appending) throw conflict(name);
    branch.children.set(String(branch.nextIndex++), child);
  }
  parent.children.set(key, branch);
  return branch;
}

function keyIn(branch: Branch<unknown>, written: string, allowance: Allowance): string {
  const key = written === '' ? String(branch.nextIndex) : written;
  if (INDEX.test(key)) {
    allowance.check('fields', Number(key));
    branch.nextIndex = Math.max(branch.nextIndex, Number(key) + 1);
  } else {
    branch.hasNames = true;
  }
  return key;
}

function toValue<Leaf>(node: Leaf | Branch<Leaf>): FieldValue<Leaf> {
  if (!(node instanceof Branch)) return node;
  const isList = !node.hasNames && node.nextIndex === node.children.size;
  return isList ? (Object.values(toObject(node)) as FieldValue<Leaf>[]) : toObject(node);
}

function toObject<Leaf>(branch: Branch<Leaf>): FieldTree<Leaf> {
  const tree: FieldTree<Leaf> = {};
  for (const [key, child] of branch.children) tree[key] = toValue(child);
  return tree;
}

function conflict(name: string): BadRequestError {
  const message = `The field "${name}" clashes with an earlier one: a name holds a value or keys, not both.`;
  return new BadRequestError(message, { code: 'conflicting_fields' });
}
