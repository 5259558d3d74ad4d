/** Each view's name, with the type in its `@data` tag. `plinth types` fills it in; until then, any name compiles. */
export interface NamedViews {}

export type ViewName = [keyof NamedViews] extends [never] ? string : keyof NamedViews;

type DataOf<Name> = Name extends keyof NamedViews ? NamedViews[Name] : object;

/** What a partial or a layout wants beyond what its caller's own data, `Has`, passes on. */
type Lacking<Wanted, Has> = Partial<Wanted> & {
  [Key in keyof Wanted as Has extends Pick<Wanted, Key> ? never : Key]: Wanted[Key];
};

type Arguments<Data, Rest extends unknown[]> = {} extends Data
  ? [data?: Data, ...Rest]
  : [data: Data, ...Rest];

export interface RenderOptions {
  status?: number;
  /** `false` gives the view without its layout. */
  layout?: boolean;
  /** Gives this block of the view alone. */
  block?: string;
  /** What htmx or a Turbo frame gets, where others get the page: a block, or with `true` all but the layout. */
  fragment?: string | boolean;
}

export type RenderArguments<Name> = Arguments<DataOf<Name>, [options?: RenderOptions]>;
export type IncludeArguments<Name, Has> = Arguments<Lacking<DataOf<Name>, Has>, []>;
