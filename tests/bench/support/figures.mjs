export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function format(value, digits = 0) {
  return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** The median, then the lowest and the highest. */
export function withSpread(values, digits) {
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)];
  return `${format(middle, digits)} (${format(low, digits)} to ${format(high, digits)})`;
}

/** Prints Markdown, so that a table can go into the manual as it is. */
export function printTable(rows) {
  if (rows.length === 0) return;
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, at) => Math.max(...lines.map((cells) => cells[at].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const draw = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  console.log(`\n${lines.map(draw).join('\n')}\n`);
}
