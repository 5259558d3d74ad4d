import { phrase } from '../../wording/wording.js';
import { BadRequestError, HttpError } from '../http-error.js';
import type { Allowance } from '../incoming/limits.js';

/** Form fields, nested by the brackets in their names. */
export interface FieldTree<Leaf = string> {
  [name: string]: FieldValue<Leaf> | undefined;
}
export type FieldValue<Leaf = string> = Leaf | FieldValue<Leaf>[] | FieldTree<Leaf>;
export type Field<Leaf = string> = readonly [name: string, value: Leaf];

// What `field()` adds to any app's form is not enumerable, so an app that copies the fields never gets it.
/** Describes a control. */
export const CONTROL_FIELD = '_control';
/** Names a password field whose own name does not tell. */
export const SECRET_FIELD = '_secret';

// A longer number is a name, such as the timestamp under which a script adds a row.
const INDEX = /^(?:0|[1-9]\d{0,8})$/;
const BRANCHES_PER_FIELD = 4;
const FAR_INDEX = 2 ** 30;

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
  let branches = 0;
  for (const [name, value] of fields) {
    allowance.check('fields', ++count);
    const path = pathOf(name);
    allowance.check('depth', path.length);
    if (name === '' || path.includes('__proto__')) continue;
    branches += insert(root, path, value, name, allowance);
    // Two bytes of a name can ask for a list, so the other limits alone would let a form fill the heap.
    if (branches > BRANCHES_PER_FIELD * allowance.limits.fields) throw tooManyBranches(allowance);
  }
  const tree = toObject(root);
  for (const name of [CONTROL_FIELD, SECRET_FIELD])
    if (name in tree) Object.defineProperty(tree, name, { enumerable: false });
  return tree;
}

/** `a[b][]` gives `a`, `b` and an empty key. A name with stray brackets is a plain name. */
export function pathOf(name: string): string[] {
  const open = name.indexOf('[');
  if (open < 1 || !name.endsWith(']')) return [name];
  const keys = name.slice(open + 1, -1).split('][');
  return keys.some((key) => /[[\]]/.test(key)) ? [name] : [name.slice(0, open), ...keys];
}

/** The keys that lead to a field's value, without the empty one of `tags[]`. */
export function keysOf(name: string): string[] {
  return pathOf(name).filter(Boolean);
}

/** Gives the number of lists and objects that it has added on the way. */
function insert<Leaf>(
  root: Branch<Leaf>,
  path: string[],
  value: Leaf,
  name: string,
  allowance: Allowance,
): number {
  let added = 0;
  let branch = root;
  let key = path[0]!;
  for (const next of path.slice(1)) {
    if (!branch.children.has(key)) added++;
    branch = branchAt(branch, key, next === '', name);
    key = keyIn(branch, next, allowance);
  }
  if (branch.children.has(key)) {
    branch = branchAt(branch, key, true, name);
    if (branch.hasNames) throw conflict(name);
    key = keyIn(branch, '', allowance);
  }
  branch.children.set(key, value);
  return added;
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
  if (branch.nextIndex > branch.children.size) {
    // V8 would reserve a slot for every index in the gaps, 12 kB for `a[1000]`, unless it has seen a far one.
    tree[FAR_INDEX] = undefined;
    delete tree[FAR_INDEX];
  }
  for (const [key, child] of branch.children) tree[key] = toValue(child);
  return tree;
}

function conflict(name: string): BadRequestError {
  const message = phrase('request.conflictingFields', { name });
  return new BadRequestError(message, { code: 'conflicting_fields' });
}

function tooManyBranches({ limits }: Allowance): HttpError {
  const message = phrase('limits.listsAndObjects', { limit: BRANCHES_PER_FIELD * limits.fields });
  return new HttpError(413, message, { code: 'limit_exceeded' });
}
