import type { Row } from '../base-model.js';
import type { Tables } from '../database.js';

export type Column<Table extends keyof Tables> = keyof Row<Table> & string;

/** What a related row has when no columns are named. One that is somebody's account has only its id and name. */
type Unasked<Table extends keyof Tables> = [
  Extract<Table, 'users'> | Extract<Column<Table>, 'passwordHash'>,
] extends [never]
  ? Column<Table>
  : Extract<Column<Table>, 'id' | 'name'>;

export type RelationKind = 'belongsTo' | 'hasOne' | 'hasMany' | 'manyToMany';

export interface Relations {
  readonly [name: string]: Relation;
}

/** How a row leads to rows of another table. `belongsTo()` and its kin make one. */
export class Relation<
  Kind extends RelationKind = RelationKind,
  Table extends string = string,
  Key extends string = string,
  Columns extends string = string,
  Nested extends Relations = Relations,
> {
  constructor(
    readonly kind: Kind,
    readonly table: Table,
    /** The column that refers to the other row, or back to this one. In a join table, it can follow from the names. */
    readonly key: Key | undefined,
    readonly columns: readonly Columns[] | undefined,
    readonly relations: Nested,
    readonly join?: { through: string; otherKey?: string | undefined },
  ) {}

  /** Gives the related rows relations of their own, which a query can then load too. */
  nested<More extends Relations>(relations: More): Relation<Kind, Table, Key, Columns, Nested & More> {
    return new Relation(
      this.kind,
      this.table,
      this.key,
      this.columns,
      { ...this.relations, ...relations },
      this.join,
    );
  }
}

/** The row of `table` whose id this row has in `key`. */
export function belongsTo<
  Table extends keyof Tables,
  Key extends string,
  Columns extends Column<Table> = Unasked<Table>,
>(
  table: Table,
  key: Key,
  columns?: readonly Columns[],
): Relation<'belongsTo', Table, Key, NoInfer<Columns>, {}> {
  return new Relation('belongsTo', table, key, columns, {});
}

/** The first row of `table` that has this row's id in `key`. */
export function hasOne<Table extends keyof Tables, Columns extends Column<Table> = Unasked<Table>>(
  table: Table,
  key: Column<Table>,
  columns?: readonly Columns[],
): Relation<'hasOne', Table, string, NoInfer<Columns>, {}> {
  return new Relation('hasOne', table, key, columns, {});
}

/** The rows of `table` that have this row's id in `key`. */
export function hasMany<Table extends keyof Tables, Columns extends Column<Table> = Unasked<Table>>(
  table: Table,
  key: Column<Table>,
  columns?: readonly Columns[],
): Relation<'hasMany', Table, string, NoInfer<Columns>, {}> {
  return new Relation('hasMany', table, key, columns, {});
}

export interface JoinOptions<Columns extends string> {
  /** The join table. */
  through: string;
  /** Its column for this row's id. Default: from this table's name, so `ticketId` for `tickets`. */
  key?: string;
  /** Its column for the other row's id. Default: likewise. */
  otherKey?: string;
  columns?: readonly Columns[];
}

/** The rows of `table` that a join table links this row to. */
export function manyToMany<Table extends keyof Tables, Columns extends Column<Table> = Unasked<Table>>(
  table: Table,
  { through, key, otherKey, columns }: JoinOptions<Columns>,
): Relation<'manyToMany', Table, string, NoInfer<Columns>, {}> {
  return new Relation('manyToMany', table, key, columns, {}, { through, otherKey });
}
