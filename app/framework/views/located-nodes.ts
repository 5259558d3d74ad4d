import type { Eta } from 'eta';
import { load } from '../commonjs.js';
import type { Node } from './tags.js';

export interface LocatedNode {
  node: Node;
  /** The template line on which a tag's code starts. */
  line: number;
  /** What follows the tag's `<%`, such as `=` or `-`. */
  mark: string;
}

/** An app with no views never loads Eta. */
export function newEta(): Eta {
  return new (load('eta').Eta)({ autoTrim: false });
}

/** Eta's nodes, with the places that Eta does not keep. */
export function locateNodes(source: string, eta = newEta()): LocatedNode[] {
  let position = 0;
  let line = 1;
  return eta.parse(source).map((node) => {
    if (typeof node === 'string') return { node, line, mark: '' };
    const tag = source.indexOf('<%', position);
    const start = source.indexOf(node.val, tag + 2);
    const located = { node, line: line + linesIn(source.slice(position, start)), mark: source[tag + 2]! };
    line = located.line + linesIn(node.val);
    position = start + node.val.length;
    return located;
  });
}

export function linesIn(text: string): number {
  return text.split('\n').length - 1;
}
