import { migrations } from '../../../dist/app/migrations/index.js';
import { ArticleModel } from '../../../dist/app/models/article-model.js';
import { openDatabase } from '../../../dist/app/framework/database/index.js';
import { word } from '../support/words.mjs';

const BATCH = 200;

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
