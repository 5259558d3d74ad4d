import { expect, test } from 'vitest';
import { storageApp } from './storages.js';

test('only media and plain text are shown, and nothing is sent as a type that runs', async () => {
  const { storage, get } = await storageApp();
  const sentAs = async (extension: string) => {
    await storage.put(`uploads/a.${extension}`, 'x');
    const { headers } = await get(`uploads/a.${extension}`);
    return [headers.get('Content-Type'), headers.get('Content-Disposition')];
  };
  expect(await sentAs('png')).toEqual(['image/png', null]);
  expect(await sentAs('pdf')).toEqual(['application/pdf', 'attachment; filename="a.pdf"']);
  expect((await sentAs('docx'))[0]).toContain('wordprocessingml');
  for (const extension of ['html', 'HTM', 'xhtml', 'svg', 'svgz', 'xml', 'xsl', 'js', 'mjs', 'css', 'upload'])
    expect(await sentAs(extension)).toEqual([
      'application/octet-stream',
      `attachment; filename="a.${extension}"`,
    ]);
});

test('an app sets the name and the caching, but not the type or the policy', async () => {
  const headers = {
    'cache-control': 'max-age=60',
    'content-type': 'text/html',
    'Content-Security-Policy': '',
  };
  const { storage, get } = await storageApp({}, { filename: '../€\r\n.html', headers });
  await storage.put('uploads/a.png', 'x');
  expect(Object.fromEntries((await get('uploads/a.png')).headers)).toMatchObject({
    'cache-control': 'max-age=60',
    'content-type': 'image/png',
    'content-security-policy': expect.stringContaining('sandbox'),
    'x-content-type-options': 'nosniff',
    'content-disposition': `attachment; filename="..____.html"; filename*=UTF-8''.._%E2%82%AC__.html`,
  });
});

test('a file that is being replaced is sent as one version or the other', async () => {
  const { storage, get } = await storageApp();
  const versions = ['a'.repeat(100_000), 'b'.repeat(70_000)];
  await storage.put('uploads/a.txt', versions[0]!);
  for (let round = 1; round <= 20; round++) {
    const [response] = await Promise.all([
      get('uploads/a.txt'),
      storage.put('uploads/a.txt', versions[round % 2]!),
    ]);
    expect(versions.includes(await response.text())).toBe(true);
  }
});
