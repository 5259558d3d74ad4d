import { parse, TYPE, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { printAST } from '@formatjs/icu-messageformat-parser/printer.js';
import { ENGLISH_MESSAGES } from '../../app/framework/wording/english/index.js';
import english from '../../config/locales/en.json' with { type: 'json' };
import { folderWith } from '../framework/harness.js';

const ALEF = 0x5d0;

/** The text with a Hebrew letter for each Latin one. It means nothing, and runs right to left. */
export function hebrew(text: string) {
  return text.replaceAll(/[a-z]/gi, (letter) =>
    String.fromCodePoint(ALEF + Number.parseInt(letter, 36) - 10),
  );
}

/** A folder with the example's English, and all of it in such Hebrew. A Latin word on its pages is from no catalogue. */
export function madeUpCatalogues() {
  const translated = JSON.stringify({ ...english, plinth: ENGLISH_MESSAGES }, (_, value) =>
    typeof value === 'string' ? printAST(respelled(parse(value))) : value,
  );
  return folderWith({ 'en.json': JSON.stringify(english), 'he.json': translated });
}

function respelled(elements: MessageFormatElement[]) {
  for (const element of elements) {
    if (element.type === TYPE.literal) element.value = hebrew(element.value);
    if ('children' in element) respelled(element.children);
    if ('options' in element) for (const { value } of Object.values(element.options)) respelled(value);
  }
  return elements;
}
