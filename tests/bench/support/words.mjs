const LETTERS = 'eeeeeetttttaaaaooooiiiinnnnsssrrrhhhllddcumfpgwybvk';

let seed = 1;
/** The same numbers in every run. */
export const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const letter = () => LETTERS[Math.floor(random() * LETTERS.length)];

// Made-up words, used about as unevenly as real ones. With only a few, a text index would have an easy time.
const WORDS = Array.from({ length: 20_000 }, () => Array.from({ length: 2 + random() * 8 }, letter).join(''));
export const word = () => WORDS[Math.floor(WORDS.length ** random())];
