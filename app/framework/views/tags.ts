import type { Eta } from 'eta';

/** Fixed text, escaped as for a string literal, or a tag: `i` is `<%=`, `r` is `<%~`, and `e` is a statement. */
export type Node = ReturnType<Eta['parse']>[number];

const LINK_START = /(?:^|\s)(?:href|action|formaction|xlink:href)\s*=\s*["']\s*$/i;
const VALUE = /^(?!(?:break|continue|do|else|finally|return|try)\b)[\w$]+(?:\??\.[\w$]+|\[[^\]]*\])*$/;

/**
 * What to compile in each node's place. Raw output skips `null` as escaped output does, and a value that starts a
 * link is checked as a link. Which one starts it shows only at run time, as those before it may print nothing.
 */
export function hardened(nodes: readonly Node[]): Node[][] {
  let isInLink = false;
  return nodes.map((node): Node[] => {
    if (typeof node === 'string') {
      const startsLink = LINK_START.test(node.replaceAll("\\'", "'").replaceAll('\\n', ' '));
      isInLink = startsLink || (isInLink && !/["']/.test(node));
      return startsLink ? [node, { t: 'e', val: '__eta.startLink();' }] : [node];
    }
    if (node.t === 'r') return [{ t: 'e', val: `__eta.raw=${node.val};` }];
    return [node.t === 'i' && isInLink ? { t: 'i', val: `__eta.link(${node.val})` } : node];
  });
}

/** Whether a statement is only a value or a helper's result, and so does nothing unless it is printed. */
export function isMeantToPrint(statement: string, helperNames: readonly string[]): boolean {
  const code = statement.replace(/;\s*$/, '').trim();
  const [, called = '', args = ''] = /^([\w$]+)\((.*)\)$/s.exec(code) ?? [];
  const hasEffect = called === 'layout' || called === 'output' || (called === 'block' && args.includes(','));
  return VALUE.test(code) || (helperNames.includes(called) && !hasEffect);
}
