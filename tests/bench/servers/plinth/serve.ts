import { createApp, type AppOptions } from 'plinth-mvc';
import { address, announce } from '../common.js';

export async function serve(options: AppOptions): Promise<void> {
  const app = await createApp({ logLevel: 'error', ...options });
  announce((await app.listen(address)).url);
}
