import { applyEdits, findNodeAtLocation, modify, parseTree, type Node } from 'jsonc-parser';
import { load } from '../../commonjs.js';
import { charsetOfBom, declaredCharset, decodeDocument } from '../../http/text/charset.js';

const COMMENT_FOLLOWS = /^[ \t]*,?[ \t]*\/[/*]/;

/** A catalogue's file with this message, unless it has the key. All else stays, the encoding included. */
export function withMessage(bytes: Buffer, key: string, message: string): Buffer {
  const charset = charsetOfBom(bytes) ?? declaredCharset(bytes) ?? 'utf-8';
  const text = decodeDocument(bytes, charset);
  const eol = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const root = parseTree(text);
  if (root && keysOf(root).includes(key)) return bytes;

  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { eol, insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  const before = root ? text : `${text.trim() && text.trimEnd() + eol}{}${eol}`;
  const path = pathFor(key, root);
  // A comment at the end of a line would move along to a key that came right after it.
  const getInsertionIndex = (): number =>
    (groupOf(path, root)?.children ?? []).findLastIndex(
      ({ offset, length }) => !COMMENT_FOLLOWS.test(text.slice(offset + length)),
    ) + 1;
  const after = applyEdits(before, modify(before, path, message, { formattingOptions, getInsertionIndex }));
  return load('iconv-lite').encode(after, charset, { addBOM: charsetOfBom(bytes) !== undefined });
}

/** With those whose text is still empty, which a `Catalogue` leaves out. */
function keysOf(group: Node): string[] {
  return group.children!.flatMap(({ children }) => {
    const [{ value: name }, node] = children as [Node & { value: string }, Node];
    return node.type === 'object' ? keysOf(node).map((key) => `${name}.${key}`) : [name];
  });
}

/** A group for each part of the key. From where a name is taken, as a group's may be by a message, it is dotted. */
function pathFor(key: string, root: Node | undefined): string[] {
  const parts = key.split('.');
  const paths = parts.map((_, at) => [...parts.slice(0, at), parts.slice(at).join('.')]);
  const isFree = (path: string[]): boolean =>
    groupOf(path, root)?.type !== 'string' && !(root && findNodeAtLocation(root, path));
  return paths.findLast(isFree) ?? [key];
}

/** The deepest node that is there on the way to the path's end. */
function groupOf(path: string[], root: Node | undefined): Node | undefined {
  if (!root || path.length === 0) return root;
  const above = path.slice(0, -1);
  return findNodeAtLocation(root, above) ?? groupOf(above, root);
}
