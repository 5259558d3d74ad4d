// Most of a translated page is the same for everyone who reads its language, so it is put together once.
import type { Node } from './tags.js';

/** A member of the helper `t`, which promises that a key alone always gives the same text in one language. */
export const LANGUAGE_OF = Symbol('languageOf');

const KEY_ALONE = /^t\((['"])[^'"\\]+\1\)$/;

/** Makes one statement, which keeps its result, of each run of fixed text and tags such as `<%= t('title') %>`. */
export function withFixedRuns(steps: readonly Node[][]): Node[][] {
  const parts = steps.map(([node, ...more]) => (more.length > 0 ? undefined : expressionFor(node!)));
  let runs = 0;
  return steps.map((nodes, at) => {
    const [isFirst, isLast] = [!parts[at - 1], !parts[at + 1]];
    if (!parts[at] || (isFirst && isLast)) return nodes;
    const start = isFirst ? `__eta.res += __eta.runsOf(t)[${runs++}] ??= [` : '';
    return [{ t: 'e', val: `${start}${parts[at]}${isLast ? "].join('');" : ','}` }];
  });
}

function expressionFor(node: Node): string | undefined {
  if (typeof node === 'string') return `'${node}'`;
  return node.t === 'i' && KEY_ALONE.test(node.val.trim()) ? `__eta.e(${node.val})` : undefined;
}
