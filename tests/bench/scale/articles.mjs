import { migrations } from '../../../dist/app/migrations/index.js';
import { ArticleModel } from '../../../dist/app/models/article-model.js';
import { openDatabase } from '../../../dist/app/framework/database/index.js';

const WORDS =
  'route view model request answer table index query service header cookie stream form field'.split(' ');

/** One article in this many has the word "lighthouse", and another the word "Übersicht". */
export const RARITY = 100;

/** Writes through the app's own migrations and model, so that whatever they index is indexed. */
export async function fill(url, count) {
  const db = await openDatabase({ url, migrations });
  const articles = new ArticleModel(db);
  await db.transaction(async () => {
    for (let number = 1; number <= count; number++) await articles.create(article(number));
  });
  await db.dispose();
}

function article(number) {
  const words = Array.from(
    { length: 150 },
    (_, at) => WORDS[(number + at * at + (number % 13) * at) % WORDS.length],
  );
  if (number % RARITY === 0) words[75] = 'lighthouse';
  if (number % RARITY === 1) words[75] = 'Übersicht';
  return { title: `Article ${number}: ${words.slice(0, 3).join(' ')}`, body: words.join(' ') };
}
