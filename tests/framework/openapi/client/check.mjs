import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import openapiTS, { astToString } from 'openapi-typescript';
import ts from 'typescript';
import { createTestApp } from '../../../../dist/app/framework/testing/index.js';
import { appOptions } from '../../../../dist/config/app.js';
import { readEnv } from '../../../../dist/config/env.js';

const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mPMWPv/PwAGNwMVhqjVxgAAAABJRU5ErkJggg==';

const inClient = (path) => new URL(path, import.meta.url);

// The example finds its catalogues and views from the project's folder.
process.chdir(fileURLToPath(inClient('../../../..')));
const app = await createTestApp((variables) => appOptions(readEnv({ file: false, variables })));
const text = await (await fetch(`${app.url}/api/openapi.json`)).text();

/** Generates the types of a document, and compiles the client against them. */
async function compile(document) {
  const transform = ({ format }) =>
    format === 'binary' ? ts.factory.createTypeReferenceNode('Blob') : undefined;
  mkdirSync(inClient('var'), { recursive: true });
  writeFileSync(inClient('var/api.d.ts'), astToString(await openapiTS(JSON.parse(document), { transform })));
  return spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], {
    cwd: inClient('.'),
    encoding: 'utf8',
  });
}

await test('the client does not compile against a document in which a field has another name', async () => {
  const { status, stdout } = await compile(text.replaceAll('"total"', '"count"'));
  assert.notEqual(status, 0);
  assert.match(stdout, /journey\.ts.*Property 'total' does not exist/);
});

await test('the client compiles, and runs every operation against the live app', async () => {
  const { status, stdout } = await compile(text);
  assert.equal(status, 0, stdout);

  const { journey } = await import('./var/journey.js');
  const called = await journey(app.url, new File([Buffer.from(PNG, 'base64')], 'cover.png'));
  const described = Object.entries(JSON.parse(text).paths).flatMap(([path, operations]) =>
    Object.keys(operations).map((method) => `${method.toUpperCase()} ${path}`),
  );
  assert.deepEqual(called, new Set(described));
});

await app.close();
