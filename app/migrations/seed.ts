import type { Database } from 'plinth-mvc/database';
import { ArticleModel } from '../models/article-model.js';

const SAMPLES = {
  'Settings come from the environment':
    'Copy .env.example to .env to change the port or the database. A bad value stops the start, and the message names it.',
  'Errors take one path':
    'Throw a NotFoundError anywhere. A browser gets a page from the errors controller, and an API client gets the envelope.',
  'Middleware is one function':
    'It takes a request and next, and returns a response. The app, a router, a group, a controller and a route can each have some.',
  'Messages never change':
    'withHeader() and its kin return a changed copy, so no middleware can alter a request behind your back.',
  'Migrations run at start':
    'Each file in app/migrations makes one change to the schema. Those that are pending run together, or not at all.',
  'Models hold the queries':
    'A model extends BaseModel and builds its queries with Kysely, so a misspelt column is a compile error.',
  'One envelope for all JSON': 'Every answer has a status, data and messages. Ask /api/articles and see.',
  'One action, two faces':
    'Send the header X-Client: mobile to any page, and the same action answers in JSON.',
  'Views escape what they print':
    'This sample holds <script>alert("hello")</script> and the page shows it as text.',
  'Routes have names': 'Link with urlFor and a name, never with a path. Then a path can change in one place.',
  'Controllers ask for what they need':
    'List a model or a service in the constructor, and the container passes it in. If it cannot, the app says so at start.',
  'Welcome to Plinth':
    'These samples were added because the database was new.\n\nThe page that you are reading comes from app/controllers/article-controller.ts and views/articles/show.eta. Change them and make it yours.',
};

/** Fills a new database, except in production. */
export async function seed(db: Database): Promise<void> {
  const articles = new ArticleModel(db);
  for (const [title, body] of Object.entries(SAMPLES)) await articles.create({ title, body });
}
