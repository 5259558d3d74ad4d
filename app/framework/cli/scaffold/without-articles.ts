// Cuts the articles, with their imports, feeds and search, out of the example.

type Messages = { [key: string]: string | Messages };

const FILE = /article|import|feed|cover|search|seed|images|languages\.test/;
const LINE = /^.*(?:[Aa]rticle|Import|[Ii]mports\b|[Ff]eed|Cover|[Ss]earch|seed|Live).*\n/gm;
/** The files that name the articles, each time on a line of its own. */
const SHARED =
  /^(?:config\/(?:routes|jobs|database|container)\.ts|app\/migrations\/index\.ts|views\/(?:layouts|account)\/)/;
/** Labels of fields that no `field()` names. */
const FIELDS = ['page', 'perPage', 'token'];

export function isForArticles(path: string): boolean {
  return FILE.test(path);
}

export function withoutArticles(path: string, text: string): string {
  return SHARED.test(path) ? text.replace(', RunImport]', ']').replaceAll(LINE, '') : text;
}

/** A catalogue with the messages that these sources use. */
export function catalogueFor(catalogue: string, sources: string): string {
  const fields = [...FIELDS, ...Array.from(sources.matchAll(/\bfield\('(\w+)'/g), ([, name]) => name)];
  const quoted = Array.from(sources.matchAll(/'(\w+(?:\.\w+)+)'/g), ([, key]) => key);
  const used = new Set([...quoted, ...fields.map((name) => `labels.${name}`)]);
  const prune = (group: Messages, prefix: string): Messages =>
    Object.fromEntries(
      Object.entries(group).flatMap(([name, value]): [string, Messages[string]][] => {
        if (typeof value === 'string') return used.has(prefix + name) ? [[name, value]] : [];
        const kept = prune(value, `${prefix}${name}.`);
        return Object.keys(kept).length > 0 ? [[name, kept]] : [];
      }),
    );
  return `${JSON.stringify(prune(JSON.parse(catalogue) as Messages, ''), null, 2)}\n`;
}
