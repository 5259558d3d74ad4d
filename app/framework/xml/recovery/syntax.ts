// The productions of XML 1.0, fifth edition, over UTF-16 units and after line ends have become "\n".
const NAME_START = String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\udb7f\udc00-\udfff\uf900-\ufdcf\ufdf0-\ufffd`;
const SPACE = String.raw`[ \t\n]`;
const QUOTED = `"[^"]*"|'[^']*'`;
const COMMENT = '<!--(?:[^-]|-(?!->))*-->';
const INSTRUCTION = String.raw`<\?(?:[^?]|\?(?!>))*\?>`;
const SUBSET = String.raw`\[(?:${COMMENT}|${INSTRUCTION}|${QUOTED}|<(?!!--|\?)|[^\]"'<])*\]`;

export const NAME = String.raw`[${NAME_START}][\u0300-\u036f\xb7\u203f\u2040\d.${NAME_START}-]*`;

const sticky = (source: string, flags = ''): RegExp => new RegExp(source, `y${flags}`);

export const SOUND_TAG = sticky(
  `<(?:/${NAME}${SPACE}*|${NAME}(?:${SPACE}+${NAME}${SPACE}*=${SPACE}*(?:"[^<"]*"|'[^<']*'))*${SPACE}*/?)>`,
);

/** Markup that may hold a "<", and so is only known to be broken at the end of the document. */
export const SECTIONS = [
  { kind: 'CDATA section', start: /<!\[CDATA\[/y, whole: /<!\[CDATA\[.*?\]\]>/sy },
  { kind: 'comment', start: /<!--/y, whole: /<!--.*?-->/sy },
  { kind: 'declaration', start: /<\?xml[\s?]/iy, whole: /<[^<>]*>/y },
  { kind: 'instruction', start: sticky(String.raw`<\?${NAME}(?:${SPACE}|\?>)`), whole: /<\?.*?\?>/sy },
  { kind: 'DOCTYPE', start: /<!DOCTYPE/iy, whole: sticky(`<(?:[^"'[>]|${QUOTED})*(?:${SUBSET}[^>]*)?>`) },
] as const;

export type Section = (typeof SECTIONS)[number];

// Tags as people and templates write them.
const GAP = String.raw`[\0- ]`;
const AFTER_VALUE = `(?=(?:${GAP}+${NAME}(?=${GAP}|[/>]))?${GAP}*(?:/?>|${NAME}${GAP}*=))`;
/** A value may hold its own quote or a "<", but not both: that is how one runs on that lacks its last quote. */
const inQuotes = (mark: string): string =>
  `${mark}([^<]*?|[^${mark}]*)${mark}${AFTER_VALUE}|${mark}([^<>${mark}]*?)(?=/?>)`;
const UNQUOTED = String.raw`(?!["'])([^\0- <>]*?)(?=${GAP}|/?>)`;
const ATTRIBUTE = sticky(
  `${GAP}*(${NAME})(?:${GAP}*=${GAP}*(?:${inQuotes('"')}|${inQuotes("'")}|${UNQUOTED}))?`,
);
export const TAG_START = sticky(`<(${NAME})`);
const FINISH = sticky(`${GAP}*(/?)${GAP}{0,9}>`);
const END_TAG = sticky(`</${GAP}*(${NAME})(?:${GAP}*(?:>|(?=<))|${GAP}[^<>]*>)`);

/** A tag as it is written. */
export interface RawTag {
  kind: 'start' | 'end' | 'empty';
  name: string;
  /** `at` is where the value starts. */
  attributes: { name: string; value: string; at: number }[];
  end: number;
}

/** The tag at `at`, if what is there can pass for one. */
export function readTag(text: string, at: number): RawTag | undefined {
  const start = matchAt(TAG_START, text, at);
  if (!start) {
    const tag = matchAt(END_TAG, text, at);
    return tag && { kind: 'end', name: tag[1]!, attributes: [], end: at + tag[0].length };
  }
  const attributes: RawTag['attributes'] = [];
  for (let end = at + start[0].length; ;) {
    const finish = matchAt(FINISH, text, end);
    if (finish)
      return {
        kind: finish[1] ? 'empty' : 'start',
        name: start[1]!,
        attributes,
        end: end + finish[0].length,
      };
    const match = matchAt(ATTRIBUTE, text, end);
    if (!match) return undefined;
    const [whole, name = '', ...spellings] = match;
    const value = spellings.find((spelling) => spelling !== undefined) ?? '';
    attributes.push({ name, value, at: end + whole.lastIndexOf(value) });
    end += whole.length;
  }
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text) ?? undefined;
}
