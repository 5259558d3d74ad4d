import { readFromPlinth } from './plinth-package.js';

export const STYLESHEET = 'public/app.css';

/** All that a resource's pages and the `field()` helper can put out. */
export const RESOURCE_MARKUP = `<table><th><td><dt><dd><p><h1><span><label><input aria-invalid=""><select><textarea>
  <button rel="" class="field checkbox hint error flash success heading actions button quiet danger muted pagination">
  <fieldset required=""><legend><ul><a class="radio note error-summary confirm final">`;

/** The example's rules, and their headings, with only the selectors that `markup` can match and `present` lacks. */
export function stylesFor(markup: string, present = ''): string {
  const used = new Set([
    // Any app may come to be written right to left.
    '[dir',
    ...[...markup.matchAll(/<([a-z]\w*)/g)].map(([, tag]) => tag!),
    ...[...markup.matchAll(/\s([a-z-]+)="/g)].map(([, attribute]) => `[${attribute}`),
    ...[...markup.matchAll(/class="([^"]*)"/g)].flatMap(([, names]) =>
      names!.split(' ').map((name) => `.${name}`),
    ),
  ]);
  const known = new Set(blocksOf(present).flatMap(selectorsOf));
  const isNeeded = (selector: string): boolean =>
    !known.has(selector) &&
    (selector.startsWith('@media') ||
      (selector.replaceAll(/::?[\w-]+(?:\(.*?\))?|=.*?\]/g, '').match(/[.[]?[a-z][\w-]*/g) ?? []).every(
        (part) => used.has(part),
      ));

  const blocks = blocksOf(readFromPlinth(STYLESHEET)).flatMap((block) => {
    if (isHeading(block)) return [block];
    const selectors = selectorsOf(block).filter(isNeeded);
    return selectors.length > 0 ? [`${selectors.join(',\n')}${block.slice(block.indexOf(' {'))}`] : [];
  });
  return `${blocks.filter((block, at) => !isHeading(block) || !isHeading(blocks[at + 1] ?? block)).join('\n\n')}\n`;
}

/** The example's rules from this heading to the next. */
export function stylesUnder(heading: string): string {
  const sections = readFromPlinth(STYLESHEET).split(/\n(?=\/\*)/);
  return sections.find((section) => section.startsWith(`/* ${heading} */`))!;
}

function blocksOf(css: string): string[] {
  return css.trim().split(/\n\n(?=\S)/);
}

function selectorsOf(block: string): string[] {
  return block.split(' {')[0]!.split(',\n');
}

function isHeading(block: string): boolean {
  return !block.includes('{');
}
