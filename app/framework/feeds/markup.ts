import type { Handler, Parser, ParserOptions } from 'htmlparser2';
import { load } from '../commonjs.js';
import { PlinthError } from '../plinth-error.js';
import { escapeHtml } from '../views/escape.js';

// oxlint-disable-next-line no-control-regex
const NOT_IN_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Surrogate}]/gu;
const INLINE = /^(?:a|abbr|b|cite|code|del|em|i|ins|kbd|mark|q|s|small|span|strong|sub|sup|time|u)$/;
const DEEPEST = 5000;

/** Drops the characters that XML cannot hold. Those that part words become a space. */
export function withoutControls(text: string): string {
  return text.replace(NOT_IN_XML, (control) => (control === '\v' || control === '\f' ? ' ' : ''));
}

/** Text for an element or an attribute. A raw carriage return would be read as a line feed. */
export function escapeXml(text: string): string {
  return escapeHtml(withoutControls(text)).replaceAll('\r', '&#13;');
}

export function textToHtml(text: string): string {
  return text.replaceAll(/[&<>]/g, escapeHtml);
}

export function htmlToText(html: string): string {
  let text = '';
  let hidden = false;
  const onTag = (name: string, opens: boolean): void => {
    hidden = opens && (name === 'script' || name === 'style');
    if (!INLINE.test(name)) text += ' ';
  };
  walk(html, {
    onopentag: (name) => onTag(name, true),
    onclosetag: (name) => onTag(name, false),
    ontext: (part) => (text += hidden ? '' : part),
  });
  return text.replaceAll(/[\t\n\r ]+/g, ' ').trim();
}

/** Goes through HTML or XML, however broken. A handler finds its position on `this`. */
export function walk(
  markup: string,
  handler: Partial<Handler> & ThisType<Parser>,
  options?: ParserOptions,
): void {
  let depth = 0;
  const parser: Parser = new (load('htmlparser2').Parser)(
    {
      ontext: handler.ontext,
      onattribute: (...parts) => handler.onattribute?.apply(parser, parts),
      onopentag(...parts): void {
        // The parser's time for each tag grows with the depth.
        if (++depth > DEEPEST)
          throw new PlinthError('E_INVALID_FEED', `Elements nest more than ${DEEPEST} deep.`);
        handler.onopentag?.apply(parser, parts);
      },
      onclosetag(...parts): void {
        depth--;
        handler.onclosetag?.apply(parser, parts);
      },
    },
    options,
  );
  parser.end(markup);
}

/** Replaces `text` from `start` up to `end`. */
export type Edit = readonly [start: number, end: number, text: string];

/** Applies edits that are in order and do not overlap. */
export function edited(source: string, edits: readonly Edit[]): string {
  const pieces = edits.map(([start, , text], at) => source.slice(edits[at - 1]?.[1] ?? 0, start) + text);
  return pieces.join('') + source.slice(edits.at(-1)?.[1] ?? 0);
}

export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}
