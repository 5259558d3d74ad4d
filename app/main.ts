import { createApp, exitOnFailure } from 'plinth-mvc';
import { appOptions } from '../config/app.js';
import { readEnv } from '../config/env.js';

try {
  const env = readEnv();
  const app = await createApp(appOptions(env));
  const { url } = await app.listen({ port: env.PORT, host: env.HOST });
  console.log(`Listening on ${url}${app.urlFor('home')}`);
} catch (error) {
  exitOnFailure(error);
}
