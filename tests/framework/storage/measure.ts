import { fork } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../harness.js';
import { MIB } from './storages.js';

/** Sends 1 GiB to an app's storage and fetches it again, in a new process for each way. */
export async function expectSmallTransfers(storageUrl: string, annotate: (note: string) => Promise<unknown>) {
  const folder = folderWith();
  async function growthBy(transfer: (address: string) => Promise<void>) {
    const child = fork(join(import.meta.dirname, 'measured-app.mjs'), [folder, storageUrl], {
      execArgv: ['--max-old-space-size=256'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const [url] = await once(child, 'message');
    const memory = async () => ((await (await fetch(`${url}/memory`)).json()) as any).data;
    const before = (await memory()).now;
    await transfer(`${url}/file`);
    return (await memory()).peak - before;
  }

  const up = await growthBy(async (address) => {
    const sending = request(address, { method: 'PUT' });
    const blocks = Array(1024).fill(Buffer.alloc(MIB));
    const [[response]] = await Promise.all([once(sending, 'response'), pipeline(blocks, sending)]);
    expect(response.resume().statusCode).toBe(200);
  });
  const down = await growthBy(async (address) => {
    const [response] = await once(request(address).end(), 'response');
    let size = 0;
    for await (const chunk of response) size += chunk.length;
    expect(size).toBe(1024 * MIB);
  });
  await annotate(`grew by ${Math.round(up / 1e6)} MB to store, and by ${Math.round(down / 1e6)} MB to send`);
  expect(Math.max(up, down)).toBeLessThan(100e6);
}
