// The dev server's next app process. It loads the large libraries while it waits, so that a save need not.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const told = new Promise((go) => process.once('message', go));
// It leaves when the dev server does, however that ends, because their channel then closes.
process.once('disconnect', () => process.exit());
await Promise.allSettled(['zod', 'kysely', 'better-sqlite3', 'find-my-way'].map((name) => import(name)));
await told;

// An error of the database has more than Node's ten frames ahead of the app's line, which the error page shows.
Error.stackTraceLimit = 30;
process.channel?.unref();
process.argv[1] = resolve('dist/app/main.js');
await import(pathToFileURL(process.argv[1]).href);
