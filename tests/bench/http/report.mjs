import { format, median, printTable, withSpread } from '../support/figures.mjs';

export function printFigures({ row, sides }) {
  printTable(
    sides.map(({ name, takes }) => ({
      Side: name,
      [row.measure.unit]: withSpread(
        takes.map(({ value }) => value),
        0,
      ),
      ...(row.measure.keepsServer && {
        'Core busy': `${format(100 * median(takes.map(({ busy }) => busy)))}%`,
        'Peak MB': format(takes.at(-1).megabytes),
      }),
    })),
  );
}

export function printRatios(results) {
  printTable(results.flatMap(ratiosOf));
}

function ratiosOf({ row, sides }) {
  const plinth = sides.find(({ name }) => name === 'plinth');
  if (!plinth) return [];
  return sides
    .filter((side) => side !== plinth)
    .map(({ name, takes }) => {
      const ratios = takes.map(({ value }, round) => plinth.takes[round].value / value);
      return {
        Work: row.title,
        Against: name,
        Ratio: withSpread(ratios, 2),
        'Must reach': verdict(median(ratios), row.must[name], row.measure),
        Aim: verdict(median(ratios), row.aim[name], row.measure),
      };
    });
}

function verdict(ratio, target, { lowerIsBetter }) {
  if (target === undefined) return '';
  const isMet = lowerIsBetter ? ratio <= target : ratio >= target;
  return `${lowerIsBetter ? '≤' : '≥'} ${format(target, 2)} ${isMet ? 'met' : 'MISSED'}`;
}
