import { format, median } from '../support/figures.mjs';

const MOST_LIVE_GROWTH = 5;
const MOST_RESIDENT_GROWTH = 0.25;
// SQLite opens a few files of its own when it first needs them.
const MOST_DESCRIPTOR_GROWTH = 4;

/** Compares the last three of ten pauses with the three that follow the first, which is the warm-up. */
export function growthIn(pauses) {
  const levels = (key) =>
    [pauses.slice(1, 4), pauses.slice(-3)].map((some) => median(some.map((pause) => pause[key])));
  const grew = (key, name, allowed) => {
    const [early, late] = levels(key);
    return late - early > allowed(early)
      ? [`${name} grew from ${format(early, 1)} to ${format(late, 1)}.`]
      : [];
  };
  const mostFiles = Math.max(...pauses.map(({ files }) => files));
  return [
    ...grew('live', 'Live memory (MB)', () => MOST_LIVE_GROWTH),
    ...grew('resident', 'Resident memory (MB)', (early) => early * MOST_RESIDENT_GROWTH),
    ...grew('descriptors', 'The number of descriptors', () => MOST_DESCRIPTOR_GROWTH),
    ...(mostFiles > 0 ? [`${mostFiles} temporary files were left while no request ran.`] : []),
  ];
}

export function wrongAnswersIn({ wrong }) {
  return [...wrong].map(([problem, count]) => `${count} × ${problem}`);
}

export function describeLost(requests, label) {
  const counts = new Map();
  for (const { what } of requests) counts.set(what, (counts.get(what) ?? 0) + 1);
  return [...counts].map(([what, count]) => `${count} × ${label}: ${what}`);
}
