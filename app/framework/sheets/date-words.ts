interface DateWords {
  months: Map<string, number>;
  /** Weekdays, the endings of ordinals, and what joins the parts of a date. */
  others: Set<string>;
}

// Chinese numbers its months.
const LANGUAGES = ['en', 'en-GB', 'de', 'de-AT', 'es', 'fr', 'pt'];
const JOINERS = 'st nd rd th er o the of at den der um le a as de del el la las tues thur thurs';
let known: DateWords | undefined;

/** The words that a date may have in it, folded. */
export function dateWords(): DateWords {
  if (known) return known;
  // Excel's German for March is not that of `Intl`.
  const months = new Map([['mrz', 3]]);
  const others = new Set(JOINERS.split(' '));
  for (const language of LANGUAGES) {
    for (const width of ['long', 'short'] as const) {
      const month = new Intl.DateTimeFormat(language, { month: width, timeZone: 'UTC' });
      const weekday = new Intl.DateTimeFormat(language, { weekday: width, timeZone: 'UTC' });
      for (let at = 0; at < 12; at++) {
        months.set(wordsOf(month.format(Date.UTC(2030, at)))[0]!, at + 1);
        for (const word of wordsOf(weekday.format(Date.UTC(2030, 0, at)))) others.add(word);
      }
    }
  }
  return (known = { months, others });
}

/** In lower case, without accents or full-width forms, and with single spaces. */
export function folded(text: string): string {
  return text.normalize('NFKD').replaceAll(/\p{M}/gu, '').replaceAll(/\s+/g, ' ').toLowerCase();
}

function wordsOf(text: string): string[] {
  return folded(text).match(/\p{L}+/gu) ?? [];
}
