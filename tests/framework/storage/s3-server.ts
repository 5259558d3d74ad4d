import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { freePort } from '../free-port.js';

const PARTS = ['master', 'volume', 'filer', 's3'];

/**
 * Starts SeaweedFS on loopback with one empty bucket, which answers only signed requests. `url` is a STORAGE_URL,
 * `bucket` the bucket's own address, and `signed` a fetch() with the credentials. Call `stop()` at the end.
 * It takes about 20 seconds.
 */
export async function startS3() {
  const folder = mkdtempSync(join(tmpdir(), 'plinth-s3-'));
  // As one of Amazon's may, the secret has characters that a URL must encode.
  const [accessKey, secretKey] = ['plinth', `${randomBytes(16).toString('hex')}/+`];
  const identity = { name: 'app', credentials: [{ accessKey, secretKey }], actions: ['Admin'] };
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities: [identity] }));

  const free = new Set<number>();
  while (free.size < 2 * PARTS.length) free.add(await freePort());
  const ports = [...free];
  const flags = `server -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false -master.raftHashicorp
    -master.electionTimeout=1s -master.volumeSizeLimitMB=1024 -volume.max=32 -volume.minFreeSpace=0
    -s3 -s3.config=s3.json -s3.port.iceberg=0`.split(/\s+/);
  for (const [at, part] of PARTS.entries())
    flags.push(`-${part}.port=${ports[at]}`, `-${part}.port.grpc=${ports[at + PARTS.length]}`);

  const child = spawn(process.env.WEED_PATH ?? 'weed', flags, { cwd: folder });
  await once(child, 'spawn').catch((cause) => {
    rmSync(folder, { recursive: true });
    throw new Error("SeaweedFS's weed is not on PATH. Install it, or set WEED_PATH.", { cause });
  });
  const closed = once(child, 'close');
  let log = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (log = (log + chunk).slice(-4000)));
  async function stop() {
    child.kill('SIGKILL');
    await closed;
    rmSync(folder, { recursive: true, force: true });
    // It also listens on sockets that it names after its ports, and a killed server leaves them.
    for (const [at, part] of PARTS.entries()) {
      for (const name of [`${part}-${ports[at]}`, `${part}-grpc-${ports[at + PARTS.length]}`])
        rmSync(`/tmp/seaweedfs-${name}.sock`, { force: true });
    }
  }

  const host = `127.0.0.1:${ports[PARTS.indexOf('s3')]}`;
  const bucket = `http://${host}/files`;
  const client = new AwsClient({
    accessKeyId: accessKey,
    secretAccessKey: secretKey,
    service: 's3',
    retries: 0,
  });
  const signed = client.fetch.bind(client);
  const signal = AbortSignal.timeout(100_000);
  const takesFiles = async () => {
    await signed(bucket, { method: 'PUT', signal });
    // In its first 15 seconds it takes one write and then stalls, while it waits for more volume servers.
    await setTimeout(15_000);
    const { ok } = await signed(`${bucket}/ready`, { method: 'PUT', body: 'ready', signal });
    return ok && (await signed(`${bucket}/ready`, { method: 'DELETE', signal })).ok;
  };
  while (!(await takesFiles().catch(() => false))) {
    if (signal.aborted || child.exitCode !== null) {
      await stop();
      throw new Error(`SeaweedFS did not start:\n${log}`);
    }
    await setTimeout(200);
  }
  const url = `s3+http://${accessKey}:${encodeURIComponent(secretKey)}@${host}/files`;
  return { url, bucket, signed, stop };
}
