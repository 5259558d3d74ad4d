/**
 * The types that test a suspicion. Each gives `never` unless the mistake is certain, and else the path of the field
 * at fault. They are far more lenient than assignment, since a type that is only too wide or too narrow does no harm.
 */
export const ACTION_TYPES = `
export type Cleared<Paths extends never> = Paths;

// A method that is overloaded, or cannot be named as its class is not exported, takes and gives anything.
type Method<Module, Class extends string, Name extends string> =
  Module extends Record<Class, { prototype: Record<Name, infer Found> }>
    ? Found extends (...all: infer All) => infer Result
      ? ((...all: All) => Result) extends Found ? Found : unknown
      : unknown
    : unknown;
export type Takes<Module, Class extends string, Name extends string, At extends number> =
  Method<Module, Class, Name> extends (...all: infer All) => unknown ? All[At] : unknown;
export type Gives<Module, Class extends string, Name extends string> =
  Method<Module, Class, Name> extends (...all: never) => infer Result
    ? Exclude<Awaited<Result>, import('plinth-mvc').HttpResponse | Error | void>
    : unknown;

// It cannot be undefined.
export type Needed<Declared> = undefined extends Declared ? never : '';
// It cannot be a placeholder's value, nor pass for one.
export type NoScalar<Declared> =
  [Extract<Declared, Scalar> | Extract<string | number, Declared>] extends [never] ? '' : never;
// An index signature promises no field.
export type Field<Declared, Key> = Declared extends unknown
  ? (string extends keyof Declared ? unknown : Key extends keyof Declared ? Declared[Key] : unknown)
  : never;

// No value of the shape is of the type: a part is of another kind, or two objects have no field in common.
export type Clash<Declared, Shape, Path extends string = ''> =
  unknown extends Declared | Shape ? never
  : [NonNullable<Declared>] extends [never] ? never
  : Within<Alike<NonNullable<Declared>, Shape>, Shape, Path>;

type Scalar = string | number | boolean | bigint | Date;
type Kind<T> = T extends string ? 1 : T extends number ? 2 : T extends boolean ? 3 : T extends bigint ? 4
  : T extends Date ? 5 : T extends Iterable<unknown> | ArrayLike<unknown> ? 6 : 7;
type Alike<Declared, Shape> = Declared extends unknown
  ? [Shape] extends [Declared] ? unknown
  : Kind<Declared> extends Kind<Shape> ? (Shape extends Scalar | unknown[] ? Declared : Related<Declared, Shape>)
  : [Kind<Declared>, Kind<Shape>] extends [6, 7] ? (Declared extends readonly unknown[] ? never : unknown) : never
  : never;
type Related<Declared, Shape> = {} extends Declared ? Declared : {} extends Shape ? Declared
  : [keyof Declared & keyof Shape] extends [never] ? never : Declared;
type Within<Declared, Shape, Path extends string> =
  [Declared] extends [never] ? Path
  : unknown extends Declared ? never
  : Shape extends Scalar ? never
  : Shape extends (infer Item)[] ? Clash<Field<Declared, number>, Item, \`\${Path}[]\`>
  : { [Key in keyof Shape & string]: Clash<Field<Declared, Key>, Required<Shape>[Key], \`\${Path}.\${Key}\`> }[keyof Shape & string];
`;
