import { posix } from 'node:path';
import { PlinthError } from '../../plinth-error.js';
import { linesIn, locateNodes } from '../../views/located-nodes.js';
import type { CheckScope } from './check-scope.js';

/** A template's code as TypeScript, for the compiler to check. */
export interface ViewCheck {
  code: string;
  /** For each line of the code, the template's line, or 0 where the compiler's complaints do not count. */
  lines: number[];
}

const DATA_TAG = /^\/\*\*?(\s*)@data\b([^]*?)\*\/$/;
const TEMPLATE_NAME = /\b(include|layout)(\(\s*)(['"])([^'"]+)\3/g;

const TRANSLATES = /(?<![\w.$])t(?:Html)?\(/;

/** Of a template that declares no `@data`, only the use of messages is checked. */
export function viewCheck(
  name: string,
  file: string,
  source: string,
  scope: CheckScope,
): ViewCheck | undefined {
  const tags = locateNodes(source).flatMap(({ node, line }) =>
    typeof node === 'string' ? [] : [{ ...node, line }],
  );
  const declarations = tags.filter(({ val }) => /^\/\*\*?\s*@data\b/.test(val.trim()));
  const isLoose = declarations.length === 0;
  if (isLoose && !(scope.catalogues && TRANSLATES.test(source))) return undefined;
  const [declaration = { val: '/* @data object */', line: 1 }, second] = declarations;
  const [, gap, type] = DATA_TAG.exec(declaration.val.trim()) ?? [];
  if (second || type === undefined) {
    const place = `${file}:${(second ?? declaration).line}`;
    throw new PlinthError('E_INVALID_VIEW', `${place}: write one tag that holds only /* @data { ... } */.`);
  }

  const check: ViewCheck = { code: '', lines: [] };
  const add = (code: string, line: number): void => {
    check.code += `${code}\n`;
    for (let offset = 0; offset <= linesIn(code); offset++)
      check.lines.push(isLoose && !TRANSLATES.test(code) ? 0 : line + offset);
  };
  // The code goes to `var/types/<file>.ts`.
  const toRoot = '../'.repeat(file.split('/').length + 1);
  const fromRoot = (code: string): string =>
    code.replaceAll(/(import\(|from )(['"])(?:\.\/)?(?=app\/|config\/)/g, `$1$2${toRoot}`);
  const used = scope.helperNames.filter((helper) => tags.some(({ val }) => val.includes(helper)));

  add(fromRoot(importsFor(type, `${file}:${declaration.line}`, scope)), declaration.line);
  add(`export type Data = ${fromRoot(type)};`, declaration.line + linesIn(gap!));
  const helpers = `import('plinth-mvc').ViewScope<Data, ${scope.ownHelpers}>`;
  const [itType, scopeType] = isLoose
    ? ['any', `Record<string, any> & Pick<${helpers}, keyof ${helpers} & ('t' | 'tHtml')>`]
    : ['Data', helpers];
  add(fromRoot(`export default function (it: ${itType}, { ${used.join(', ')} }: ${scopeType}) { {`), 1);
  for (const { t, val, line } of tags) {
    const code = val.replaceAll(
      TEMPLATE_NAME,
      (_, helper, open, quote, target: string) => `${helper}${open}${quote}${fullName(target, name)}${quote}`,
    );
    // A value's tag may open a callback that a later tag closes, so it cannot go in parentheses.
    add(t === 'e' ? `${/^\s*[([`]/.test(code) ? ';' : ''}${code}` : `__output = ${code}`, line);
  }
  add('} }\nlet __output: unknown;', tags.at(-1)?.line ?? 1);
  return check;
}

function importsFor(type: string, place: string, { types }: CheckScope): string {
  const names = new Set(type.replaceAll(/(['"]).*?\1/g, '').match(/(?<![\w.])[A-Z]\w*(?![\w]|\??\s*:)/g));
  const imports = [...names].flatMap((name) => {
    const [module, other] = types.get(name) ?? [];
    if (other) {
      throw new PlinthError(
        'E_INVALID_VIEW',
        `${place}: both ${module} and ${other} export ${name}. Write import('${module}').${name}.`,
      );
    }
    return module ? [`import type { ${name} } from '${module}';`] : [];
  });
  return imports.join(' ');
}

function fullName(target: string, from: string): string {
  return (/^\.\.?\//.test(target) ? posix.join(posix.dirname(from), target) : target).replace(
    /^\/|\.eta$/g,
    '',
  );
}
