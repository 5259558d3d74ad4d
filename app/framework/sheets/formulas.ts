// Text that starts with apostrophes before a formula gets one more, so that taking one off is always right.
const FORMULA = /^'*[\s\p{Cc}\p{Cf}]*[-=+@\t\r－＝＋＠]/u;

/** Keeps a spreadsheet program from running the text as a formula. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
