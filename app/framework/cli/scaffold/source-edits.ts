// TypeScript has no parser to import. These edits go by lines and indentation, and give up where those are unclear.
import type { Edit } from './changes.js';

const IMPORT = /^import\s[^'"]*['"]([^'"]+)['"];?[ \t]*\n/gm;

/** All of the edits, or none. */
export function inTurn(...edits: Edit[]): Edit {
  return (text) => edits.reduce<string | undefined>((done, edit) => done && edit(done), text);
}

export function unless(present: string, edit: Edit): Edit {
  return (text) => (withoutComments(text).includes(present) ? text : edit(text));
}

export function withoutComments(text: string): string {
  return text.replaceAll(/^[ \t]*(?:\/\/.*|\/\*[^]*?\*\/)/gm, (comment) => comment.replaceAll(/./g, ' '));
}

/** Replaces the only match outside comments. */
export function replaceOne(pattern: RegExp, replace: (...match: string[]) => string): Edit {
  return (text) => {
    const [match, another] = withoutComments(text).matchAll(new RegExp(pattern, 'gm'));
    if (!match || another) return undefined;
    return text.slice(0, match.index) + replace(...match) + text.slice(match.index + match[0].length);
  };
}

/** Adds a line at the end of the block that the only match of `opening` opens, at the end of its line. */
export function addToBlock(opening: RegExp, line: (...match: string[]) => string): Edit {
  return (text) => {
    const code = withoutComments(text);
    const [match, another] = code.matchAll(new RegExp(`^([ \\t]*)(?:${opening.source})[ \\t]*\\n`, 'gm'));
    if (!match || another) return undefined;
    const [whole, indent = '', ...groups] = match;
    const start = match.index + whole.length;
    const end = new RegExp(`^(?!${indent}[ \\t]|[ \\t]*$).*`, 'm').exec(code.slice(start));
    if (!end || !/^[ \t]*[}\]]/.test(end[0])) return undefined;
    const [head, tail] = [text.slice(0, start + end.index), text.slice(start + end.index)];
    const added = line(...groups).replaceAll(/^(?=.)/gm, `${indent}  `);
    // The last item of a list may have no comma.
    const needsComma = added.endsWith(',') && !/[,[{]\s*$/.test(code.slice(0, head.length));
    if (needsComma && /\/[/*].*\s*$/.test(head)) return undefined;
    return `${needsComma ? head.replace(/(?=\s*$)/, ',') : head}${added}\n${tail}`;
  };
}

/** Adds a name at the end of the list that `opening` opens, which may be on one line or on several. */
export function appendName(opening: RegExp, name: string): Edit {
  const inLine = replaceOne(
    new RegExp(String.raw`\b(${opening.source})([\w ,.$]*?),? *\]`),
    (_, start, listed) => `${start}${listed ? `${listed}, ` : ''}${name}]`,
  );
  return (text) => inLine(text) ?? addToBlock(opening, () => `${name},`)(text);
}

/** Adds names to the import from `module`, or a new import in its sorted place. */
export function addImport(module: string, ...names: string[]): Edit {
  return (text) => {
    const imports = [...withoutComments(text).matchAll(IMPORT)];
    const same = imports.find(([line, from]) => from === module && line.includes('{'));
    if (!same) return addImportLine(module, `import { ${names.join(', ')} } from '${module}';`)(text);

    const written = text.slice(same.index, same.index + same[0].length);
    const [, typeOnly, list] = /^import (type )?\{([\w\s,$]*)\}/.exec(written) ?? [];
    if (list === undefined) return undefined;
    const had = list.split(',').flatMap((name) => (name.trim() ? `${typeOnly ?? ''}${name.trim()}` : []));
    if (names.every((name) => had.includes(name))) return text;
    const isType = (name: string): number => Number(name.startsWith('type '));
    const all = [...new Set([...had, ...names])].toSorted(
      (a, b) => isType(a) - isType(b) || a.localeCompare(b, 'en'),
    );
    return text.replace(written, () => `import { ${all.join(', ')} } from '${module}';\n`);
  };
}

export function addImportLine(module: string, line: string): Edit {
  // Packages, then what is up a folder, then what is beside the file.
  const rank = (from: string): string =>
    `${['../', './'].findIndex((start) => from.startsWith(start)) + 1}${from}`;
  return (text) => {
    const last = [...withoutComments(text).matchAll(IMPORT)].findLast(
      ([, from]) => rank(from!) <= rank(module),
    );
    const at = last ? last.index + last[0].length : 0;
    return `${text.slice(0, at)}${line}\n${text.slice(at)}`;
  };
}

/** Adds an item at the start of the only list with this key. */
export function addToList(key: string, item: string): Edit {
  return replaceOne(
    new RegExp(String.raw`(${key}: *\[)(\])?`),
    (_, start, end) => `${start}${item}${end ?? ', '}`,
  );
}
