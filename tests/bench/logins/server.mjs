// The example as it ships, or with the argument `scrypt` as it is without its option for passwords.
import { createApp, provide } from '../../../dist/app/framework/index.js';
import { Passwords } from '../../../dist/app/framework/auth/index.js';
import { appOptions } from '../../../dist/config/app.js';
import { readEnv } from '../../../dist/config/env.js';

const options = appOptions(readEnv({ file: false }));
const scrypt = process.argv[2] === 'scrypt' ? [provide(Passwords, { useValue: new Passwords() })] : [];
const app = await createApp({ ...options, providers: [...options.providers, ...scrypt] });
console.log(`Listening on ${(await app.listen({ port: 0 })).url}`);
