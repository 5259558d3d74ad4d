const COMMENT = /\/\*[^]*?\*\/|\/\/.*/;
const QUOTED = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/;
// A slash divides, except where a value must come.
const REGEX = /\/(?<=(?:[(,=:[!&|?{;>]|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/[a-z]*/;
const TOKEN = new RegExp(`(${COMMENT.source})|(${QUOTED.source}|${REGEX.source})|[^]`, 'y');
/** A template's text, from its start or the end of one `${...}`, to its end or the start of the next. */
const TEMPLATE_TEXT = /[`}](?:\\[^]|[^\\])*?(?:`|\$\{|$)/y;

/** A compiled method's text: all that is left at run time of its parameters' names, and of what it does with them. */
export class MethodSource {
  /** Each with any default value, and no white space. */
  readonly parameters: readonly string[];
  /** What follows them, with no comment and no quoted text. */
  readonly body: string;

  constructor(method: unknown) {
    const code = bareCode(String(method));
    const { items, rest } = listIn(code.slice(code.indexOf('(') + 1));
    this.parameters = items;
    this.body = rest;
  }

  /** Whether the body uses a variable or a field, such as `input` or `input.title`. */
  reads(name: string): boolean {
    return new RegExp(String.raw`${useOf(name)}(?<![{,]\s*[\w$]+(?=\s*:))`).test(this.body);
  }

  /** Whether the body reads it, and never tests or sets it, as code does that is ready for `undefined`. */
  reliesOn(name: string): boolean {
    const use = useOf(name);
    const tested = String.raw`(?:!|typeof |(?:if|while) \(|== )${use}(?!\s*[.[])|${use}\s*(?:[?=]|!=|&&|\|\|)`;
    // A closure's parameter, a loop's variable or a part of a pattern, which hides the method's own of that name.
    const bound = String.raw`function \([^()]*${use}|${use}(?: of |[\w$\s,}\]]*(?:\) =>|[}\]] = ))`;
    return this.reads(name) && !new RegExp(`${tested}|${bound}`).test(this.body);
  }

  /** Whether the body reads a member of it, which throws for `undefined`. */
  reachesInto(name: string): boolean {
    return this.reliesOn(name) && new RegExp(String.raw`${useOf(name)}\s*[.[]`).test(this.body);
  }
}

/** The items of a list in brackets, from the bare code after its opening one, and that after its closing one. */
export function listIn(text: string): { items: string[]; rest: string } {
  const items = [''];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/\S/g)) {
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

/** Drops comments, and makes each string and regex a `0`, and each template a list of the values in it. */
function bareCode(source: string): string {
  const open: ('{' | '${')[] = [];
  let code = '';
  for (let at = 0; at < source.length;) {
    const isTemplate = source[at] === '`' || (source[at] === '}' && open.pop() === '${');
    const pattern = isTemplate ? TEMPLATE_TEXT : TOKEN;
    pattern.lastIndex = at;
    const [token, comment, literal] = pattern.exec(source)!;
    at += token.length;
    if (isTemplate) {
      const goesOn = token.endsWith('${');
      if (goesOn) open.push('${');
      code += (token.startsWith('`') ? '[' : ',') + (goesOn ? '' : ']');
    } else {
      if (token === '{') open.push('{');
      code += comment ? '' : literal ? '0' : token;
    }
  }
  return code;
}

function useOf(name: string): string {
  return String.raw`(?<![\w$]|[^.]\.)${name.replaceAll(/[$.]/g, '\\$&')}(?![\w$])`;
}
