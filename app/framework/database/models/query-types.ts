// What a model's queries take, and what they then give.
import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import type { Row } from '../base-model.js';
import type { Tables } from '../database.js';
import type { Column, Relation, Relations } from './relations.js';

/** Columns and the values that they must have, where a list means any of them. Or a condition of Kysely's. */
export type Where<Table extends keyof Tables> =
  | { readonly [C in Column<Table>]?: Row<Table>[C] | readonly Row<Table>[C][] }
  | Expression<SqlBool>
  | ((row: ExpressionBuilder<Tables, Table>) => Expression<SqlBool>);

/** A column, with `-` before it for the highest first. */
export type Order<Table extends keyof Tables> = Column<Table> | `-${Column<Table>}`;

type TableOf<R extends Relation> = R['table'] & keyof Tables;

/** What to load beside each row. */
export interface Loading<R extends Relations> {
  with?: { readonly [K in keyof R]?: true | ListOptions<TableOf<R[K]>, R[K]['relations']> };
  /** Each gives a number, such as `commentsCount`. */
  count?: { readonly [K in keyof R]?: true | { where?: Where<TableOf<R[K]>> | undefined } };
}

export interface FindOptions<Table extends keyof Tables, R extends Relations> extends Loading<R> {
  where?: Where<Table> | undefined;
}

export interface OrderedOptions<Table extends keyof Tables, R extends Relations> extends FindOptions<
  Table,
  R
> {
  /** The id settles what this leaves open. Default: the id alone. */
  orderBy?: Order<Table> | readonly Order<Table>[] | undefined;
}

export interface ListOptions<Table extends keyof Tables, R extends Relations> extends OrderedOptions<
  Table,
  R
> {
  /** In a relation, it holds for each row's list. */
  limit?: number | undefined;
}

type Asked<Options, Name extends string> = Options extends Record<Name, infer Names> ? Names : {};

/** Refuses names that `Allowed` lacks, which inference alone would let through. */
export type Only<Options, Allowed> = Options & {
  [K in keyof Options]: K extends keyof Allowed
    ? K extends 'with' | 'count'
      ? OnlyIn<Options[K], NonNullable<Allowed[K]>>
      : K extends 'where'
        ? OnlyColumns<Options[K], Allowed[K]>
        : unknown
    : never;
};

type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;

type OnlyColumns<Given, Allowed> = Given extends Expression<unknown> | ((row: never) => unknown) | undefined
  ? unknown
  : Record<Exclude<keyof Given, KeyOfAny<Allowed>>, never>;

type OnlyIn<Names, Allowed> = {
  [K in keyof Names]: K extends keyof Allowed
    ? Names[K] extends true
      ? true
      : Only<Names[K], Exclude<Allowed[K], true | undefined>>
    : never;
};

type Related<Own, R extends Relation, Options> = Options extends undefined
  ? undefined
  : Loaded<ColumnsOf<R>, R['relations'], Options, Row<TableOf<R>>> extends infer Item
    ? R['kind'] extends 'hasMany' | 'manyToMany'
      ? Item[]
      : Item | Missing<Own, R, Options>
    : never;

type ColumnsOf<R extends Relation> = Pick<
  Row<TableOf<R>>,
  NonNullable<R['columns']>[number] & Column<TableOf<R>>
>;

/** Only a row that a required column refers to is sure to be there, and only if nothing can leave it out. */
type Missing<Own, R extends Relation, Options> = [R['kind'], keyof Options & ('where' | 'limit')] extends [
  'belongsTo',
  never,
]
  ? Extract<Own[NonNullable<R['key']> & keyof Own], null>
  : null;

type Members<Own, R extends Relations, Names> = {
  -readonly [K in keyof Names]: Related<Own, R[K & keyof R], Names[K]>;
};

type Counts<Names> = {
  -readonly [K in keyof Names as `${K & string}Count`]: Names[K] extends undefined ? undefined : number;
};

/** A row with what was asked for, and nothing else. */
export type Loaded<Item, R extends Relations, Options, Own = Item> = Item &
  Members<Own, R, Asked<Options, 'with'>> &
  Counts<Asked<Options, 'count'>> extends infer All
  ? { [K in keyof All]: All[K] }
  : never;

/** The relations of a model, each of which must start from a column that its table has. */
export interface RelationsOf<Table extends keyof Tables> {
  readonly [name: string]:
    Relation<'belongsTo', string, Column<Table>> | Relation<'hasOne' | 'hasMany' | 'manyToMany'>;
}

/** The names of the many-to-many ones. */
export type Joined<R extends Relations> = {
  [K in keyof R]: R[K]['kind'] extends 'manyToMany' ? K : never;
}[keyof R];
