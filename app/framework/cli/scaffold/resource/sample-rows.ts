import type { Changes } from '../changes.js';
import type { ExistingApp, KnownModel } from '../existing-app.js';
import { parseName } from '../names.js';

export const SAMPLE_FILE = "{ key: 'uploads/sample.gif', name: 'sample.gif', type: 'image/gif', size: 1 }";

/** Writes the test code that makes the rows which a resource refers to. */
export class SampleRows {
  readonly #imports = new Map<string, string>();

  constructor(
    private readonly changes: Changes,
    private readonly app: ExistingApp,
  ) {}

  /** The import lines of all the code so far. */
  get imports(): string[] {
    return [...this.#imports.keys()]
      .toSorted()
      .map((module) => `import { ${this.#imports.get(module)} } from '${module}';`);
  }

  /** Code for a factory of a model's rows: that of its resource, or one with made-up values. */
  factoryOf(model: KnownModel, above: readonly KnownModel[] = []): string {
    const { camel, kebab } = parseName(model.className, 'model');
    const name = `${camel}Factory`;
    if (this.changes.read(`tests/app/sample-${kebab}.ts`)?.includes(`const ${name} `)) {
      this.#imports.set(`./sample-${kebab}.js`, name);
      return name;
    }
    this.#imports.set(`../../${model.file.replace(/ts$/, 'js')}`, model.className);
    const values = this.#madeUp(model, [...above, model], (next, led) => this.factoryOf(next, led));
    return `new Factory(${model.className}, () => (${values}))`;
  }

  /** Code that gives a new row's id. `above` holds the models that led here, in case they refer in a circle. */
  idOfNew(model: KnownModel, above: readonly KnownModel[] = []): string {
    this.#imports.set(`../../${model.file.replace(/ts$/, 'js')}`, model.className);
    const values =
      this.#ownSample(model) ??
      this.#madeUp(model, [...above, model], (next, led) => this.idOfNew(next, led));
    return `(await app.resolve(${model.className}).create(${values})).id`;
  }

  #ownSample({ className }: KnownModel): string | undefined {
    const { pascal, kebab } = parseName(className, 'model');
    const source = this.changes.read(`tests/app/sample-${kebab}.ts`);
    if (!source?.includes(`function sample${pascal}(`)) return undefined;
    this.#imports.set(`./sample-${kebab}.js`, `sample${pascal}`);
    return source.includes(`sample${pascal}()`) ? `sample${pascal}()` : `await sample${pascal}(app)`;
  }

  #madeUp(
    { table, columns }: KnownModel,
    above: readonly KnownModel[],
    refer: (next: KnownModel, above: readonly KnownModel[]) => string,
  ): string {
    const required = [...columns].filter(([, type]) => !/Generated|null/.test(type));
    const values = required.map(([key, type]) => {
      const target = this.app.referenceOf(table, key);
      const next = this.app.models.find((each) => each.table === target && !above.includes(each));
      return `${key}: ${next ? refer(next, above) : valueFor(key, type)}`;
    });
    return `{ ${values.join(', ')} }`;
  }
}

function valueFor(key: string, type: string): string {
  if (type === 'number') return '1';
  if (type === 'boolean') return 'true';
  if (type === 'StoredFile') return SAMPLE_FILE;
  // An address is unique as a rule, and a test may need several rows.
  if (key === 'email') return '`${crypto.randomUUID()}@example.com`';
  return /^'[^']*'/.exec(type)?.[0] ?? '`Sample ${crypto.randomUUID()}`';
}
