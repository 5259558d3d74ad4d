/** Keeps lines and tabs, and replaces each other control character, which could steer a terminal. */
export function printable(text: string): string {
  return text.replaceAll(/(?![\t\n]|\r\n)\p{Cc}/gu, '\uFFFD');
}

export function table(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
