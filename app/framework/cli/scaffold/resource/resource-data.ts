import type { Changes } from '../changes.js';
import type { Column } from '../columns.js';
import type { ExistingApp } from '../existing-app.js';
import type { ModelData } from '../make-model.js';
import { parseName, variableFor } from '../names.js';
import { parentKeyOf, relationName, titleAmong } from '../relations.js';

/** A field as a resource has it. */
export interface Member extends Column {
  /** Its name in a row that is shown: the relation's, for a reference. */
  member: string;
  isFile: boolean;
  /** Gives the arguments of `urlFor()` for the page of the row that it refers to, if that has one. */
  pageOf?: ((related: string) => string) | undefined;
}

/** What the templates of a resource know. */
export interface ResourceData extends ModelData {
  app: ExistingApp;
  /** The variables for one row, and for the resource or a list. */
  item: string;
  items: string;
  members: Member[];
  /** What a form has: all but the owner and the parent. */
  inputs: Member[];
  files: Member[];
  filters: Member[];
  /** The field that names a row, if one can. */
  title: Column | undefined;
  owner: Member | undefined;
  parent: Member | undefined;
  /** Below its router, with the parent's placeholder. */
  path: string;
  under: Under;
  hasPages: boolean;
  isImported: boolean;
}

/** The code in which a resource under a parent differs. */
interface Under {
  /** The start of an action's parameters, and the end of a call's arguments. */
  takesParent: string;
  andParent: string;
  /** What names one row to the resource, and to a route. */
  rowKey: string;
  rowParams: string;
  /** Whether the parent has none of its own. */
  isTopmost: boolean;
  backLink(related: string): string;
}

/** The variables and helpers of generated controllers, policies and views. */
const TAKEN =
  `asset count currency currentUser each formatDateTime formatMoney formatNumber ids it list parent query
  selection t timeZone under user`.split(/\s+/);
const FILTERED = ['enum', 'boolean', 'date', 'references', 'many'];
const NO_FILTER = ['q', 'sort', 'page', 'perPage'];

export function resourceData(changes: Changes, app: ExistingApp, model: ModelData): ResourceData {
  const { one, many, all } = model;
  const members = all.map((field): Member => ({
    ...field,
    member: field.target ? relationName(field, all) : field.key,
    isFile: field.ts === 'StoredFile',
    pageOf: pageOf(changes, app, model, field),
  }));
  const inputs = members.filter(({ role }) => !role);
  const parent = members.find(({ role }) => role === 'parent');
  // Pages that nobody can log in to could not be used.
  const hasPages = app.hasPages && app.hasAccounts === app.hasLogin;
  return {
    ...model,
    app,
    item: variableFor(one, [...TAKEN, parent?.key ?? '']),
    items: many.camel === one.camel || TAKEN.includes(many.camel) ? `${one.camel}List` : many.camel,
    members,
    inputs,
    files: inputs.filter(({ isFile }) => isFile),
    filters: inputs.filter(({ type, key }) => FILTERED.includes(type) && !NO_FILTER.includes(key)),
    title: titleAmong(all),
    owner: members.find(({ role }) => role === 'owner'),
    parent,
    path: `${parent ? `/${parseName(parent.target!.table).kebab}/{${parent.key}:int}` : ''}/${many.kebab}`,
    under: underOf(changes, parent),
    hasPages,
    isImported:
      hasPages &&
      inputs.some(({ isFile }) => !isFile) &&
      inputs.every(({ isFile, optional }) => !isFile || optional),
  };
}

function underOf(changes: Changes, parent: Member | undefined): Under {
  const rowParams = parent ? `{ ${parent.key}, id }` : '{ id }';
  return {
    takesParent: parent ? `${parent.key}: number, ` : '',
    andParent: parent ? `, { ${parent.key} }` : '',
    rowKey: parent ? rowParams : 'id',
    rowParams,
    isTopmost: !parent || !parentKeyOf(changes, parent.target!),
    backLink(related) {
      const label = `<%= ${related}.label %>`;
      return `<p>${parent?.pageOf ? `<a href="<%= urlFor(${parent.pageOf(related)}) %>">← ${label}</a>` : label}</p>`;
    },
  };
}

function pageOf(
  changes: Changes,
  app: ExistingApp,
  { table, all }: ModelData,
  { target }: Column,
): Member['pageOf'] {
  if (!target) return undefined;
  const [route, isOwn] = [`${parseName(target.table).kebab}.show`, target.table === table];
  if (!isOwn && !app.hasRoute(route)) return undefined;
  const key = isOwn ? all.find(({ role }) => role === 'parent')?.key : parentKeyOf(changes, target);
  return (related) =>
    `'${route}', ${key ? `{ id: ${related}.id, ${key}: Number(${related}.${key}) }` : related}`;
}
