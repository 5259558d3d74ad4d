// A browser lists a handful. Each one more costs a lookup.
const MOST_CONSIDERED = 20;

/** The offered language that best serves the first of `wanted` that any serves. What is no language is skipped. */
export function matchLanguage(wanted: readonly string[], offered: readonly string[]): string | undefined {
  for (const tag of wanted.slice(0, MOST_CONSIDERED)) {
    const locale = localeOf(tag);
    const [best] = offered
      .map((language) => ({ language, fit: locale ? fitOf(language, locale) : 0 }))
      .toSorted((a, b) => b.fit - a.fit);
    if (best?.fit) return best.language;
  }
  return undefined;
}

/** The script counts most, as `zh-TW` is written in another than `zh`. Then the region, then having none. */
function fitOf(language: string, wanted: Intl.Locale): number {
  const offered = new Intl.Locale(language);
  if (offered.language !== wanted.language) return 0;
  if (offered.baseName === wanted.baseName) return 9;
  const [full, fullWanted] = [offered.maximize(), wanted.maximize()];
  const script = full.script === fullWanted.script ? 4 : 0;
  return 1 + script + (offered.region === fullWanted.region ? 2 : offered.region ? 0 : 1);
}

function localeOf(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag.replaceAll('_', '-'));
  } catch {
    return undefined;
  }
}
