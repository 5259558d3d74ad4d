// Comments and quoted text are taken whole, so that no bracket or comma inside them counts.
const COMMENT_OR_TEXT = /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\.|(?!\1)[^\\])*\1/g;
const TOKEN = new RegExp(String.raw`${COMMENT_OR_TEXT.source}|\S`, 'g');

/** A compiled method's text: all that is left at run time of its parameters' names, and of what it does with them. */
export class MethodSource {
  /** Each as it is written, with no white space. */
  readonly parameters: readonly string[];
  /** What follows them, with no comment and no quoted text. */
  readonly body: string;

  constructor(method: unknown) {
    const source = String(method);
    const { items, rest } = listIn(source.slice(source.indexOf('(') + 1));
    this.parameters = items;
    this.body = rest.replaceAll(COMMENT_OR_TEXT, (text) =>
      text.startsWith('`')
        ? `[${(text.match(/(?<=\$\{)[^}]*/g) ?? []).join()}]`
        : text.startsWith('/')
          ? ''
          : '0',
    );
  }

  /** Whether the body uses a variable or a field, such as `input` or `input.title`. */
  reads(name: string): boolean {
    return new RegExp(String.raw`${useOf(name)}(?<![{,]\s*[\w$]+(?=\s*:))`).test(this.body);
  }

  /** Whether the body reads it, and never tests or sets it, as code does that is ready for `undefined`. */
  reliesOn(name: string): boolean {
    const use = useOf(name);
    const tested = String.raw`(?:!|typeof |(?:if|while) \(|== )${use}(?!\s*[.[])|${use}\s*(?:[?=]|!=|&&|\|\|)`;
    return this.reads(name) && !new RegExp(tested).test(this.body);
  }

  /** Whether the body reads a member of it, which throws for `undefined`. */
  reachesInto(name: string): boolean {
    return this.reliesOn(name) && new RegExp(String.raw`${useOf(name)}\s*[.[]`).test(this.body);
  }
}

/** The items of a list in brackets, from the text after its opening one, and the text after its closing one. */
export function listIn(text: string): { items: string[]; rest: string } {
  const items = [''];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[*/]/.test(token)) continue;
    if ('([{'.includes(token)) depth++;
    if (')]}'.includes(token) && depth-- === 0)
      return { items: items.filter(Boolean), rest: text.slice(index + 1) };
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return { items: items.filter(Boolean), rest: '' };
}

/** The name in a parameter's text, unless it is a pattern or takes the rest. */
export function nameIn(parameter: string): string | undefined {
  return /^[A-Za-z_$][\w$]*(?=$|=)/.exec(parameter)?.[0];
}

function useOf(name: string): string {
  return String.raw`(?<![\w$]|[^.]\.)${name.replaceAll(/[$.]/g, '\\$&')}(?![\w$])`;
}
