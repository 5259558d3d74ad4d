// How each month's name starts, without accents, in English, German, Dutch, the Scandinavian and Romance
// languages, Polish, Turkish and Russian.
const MONTHS = [
  /^(?:jan|ene|gen|ian|sty|oca|янв)/,
  /^(?:feb|fev|lut|sub|фев)/,
  /^(?:mar|maa|mae|mrt|mrz|мар)/,
  /^(?:apr|avr|abr|kwi|nis|апр)/,
  /^(?:may|mai|mei|maj|mag|ма[ия])/,
  /^(?:jun|juin|giu|iun|cze|haz|июн)/,
  /^(?:jul|juil|lug|iul|lip|tem|июл)/,
  /^(?:aug|aou|ago|sie|agu|авг)/,
  /^(?:sep|set|wrz|eyl|сен)/,
  /^(?:oct|okt|ott|out|paz|eki|окт)/,
  /^(?:nov|noi|lis|kas|ноя)/,
  /^(?:dec|dez|dic|des|gru|ara|дек)/,
];

/** The month, from 1, that a lower-case word names. */
export function monthOf(word: string): number | undefined {
  const plain = word.normalize('NFD').replaceAll(/\p{Mark}/gu, '');
  return MONTHS.findIndex((start) => start.test(plain)) + 1 || undefined;
}
