import { migrations } from '../../../dist/app/migrations/index.js';
import { ArticleModel } from '../../../dist/app/models/article-model.js';
import { openDatabase } from '../../../dist/app/framework/database/index.js';

const LETTERS = 'eeeeeetttttaaaaooooiiiinnnnsssrrrhhhllddcumfpgwybvk';

const BATCH = 200;

let seed = 1;
const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const letter = () => LETTERS[Math.floor(random() * LETTERS.length)];

// Made-up words, used about as unevenly as real ones. With only a few, a text index would have an easy time.
const WORDS = Array.from({ length: 20_000 }, () => Array.from({ length: 2 + random() * 8 }, letter).join(''));
const word = () => WORDS[Math.floor(WORDS.length ** random())];

/** One article in this many has the word "lighthouse", and another the word "Übersicht". */
export const RARITY = 100;

/** Writes through the app's own migrations and model, so that whatever they index is indexed. */
export async function fill(url, count) {
  const db = await openDatabase({ url, migrations });
  const articles = new ArticleModel(db);
  for (let done = 0; done < count; done += BATCH) {
    const length = Math.min(BATCH, count - done);
    await articles.createMany(Array.from({ length }, (_, at) => article(done + at + 1)));
  }
  await db.dispose();
}

function article(number) {
  const words = Array.from({ length: 150 }, word);
  if (number % RARITY === 0) words[75] = 'lighthouse';
  if (number % RARITY === 1) words[75] = 'Übersicht';
  return { title: `Article ${number}: ${words.slice(0, 3).join(' ')}`, body: words.join(' ') };
}
