import { ValidationError } from 'plinth-mvc';
import { resizeImage } from 'plinth-mvc/storage';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { run } from '../cli/example-copy.js';
import { MIB, storageApp, uploadOf } from './storages.js';

const picture = () => sharp({ create: { width: 80, height: 40, channels: 3, background: 'red' } });
/** As a phone that is held upright saves it: on its side, and with a place. */
const photo = () =>
  picture()
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1', GPSMapDatum: 'my-home' } })
    .jpeg()
    .toBuffer();

test('an uploaded photo is stored upright, smaller and without its place', async () => {
  const { storage } = await storageApp();
  const original = await photo();
  expect(original.includes('my-home')).toBe(true);
  const kept = await storage.putUpload('uploads', uploadOf(original), {
    types: ['image/*'],
    image: { width: 20 },
  });
  const stored = await (await storage.read(kept.key)).bytes();
  expect(kept).toMatchObject({
    name: expect.stringMatching(/\.jpg$/),
    type: 'image/jpeg',
    size: stored.length,
  });
  const { width, height, exif } = await sharp(stored).metadata();
  expect([width, height, exif, stored.includes('my-home')]).toEqual([20, 40, undefined, false]);
});

test.each([
  [{}, { width: 80, height: 40, type: 'image/png' }],
  [{ width: 500 }, { width: 80, height: 40 }],
  [
    { width: 20, height: 20 },
    { width: 20, height: 10 },
  ],
  [
    { width: 20, height: 20, fit: 'cover' },
    { width: 20, height: 20 },
  ],
  [{ format: 'webp' }, { type: 'image/webp', extension: 'webp' }],
] as const)('%o gives %o', async (options, result) => {
  expect(await resizeImage(await picture().png().toBuffer(), options)).toMatchObject(result);
});

test.each(['webp', 'gif', 'avif'] as const)('%s keeps its format', async (format) => {
  const { type } = await resizeImage(await picture().toFormat(format).toBuffer());
  expect(type).toBe(`image/${format}`);
});

test('SVG, damaged images and those that are too large are refused', async () => {
  const png = await picture().png().toBuffer();
  const svg = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
  for (const bytes of [svg, Buffer.alloc(0), png.subarray(0, -40)])
    await expect(resizeImage(bytes)).rejects.toMatchObject({ status: 415 });
  await expect(resizeImage(png, { maxPixels: 3199 })).rejects.toThrow('more than 3,199 pixels');
  await expect(resizeImage(Buffer.alloc(64 * MIB + 1))).rejects.toMatchObject({ status: 413 });
});

test("with a field, a refusal is that field's error", async () => {
  const { storage } = await storageApp();
  const cut = (await picture().png().toBuffer()).subarray(0, -40);
  for (const bytes of [cut, Buffer.from('Text')]) {
    const options = { types: ['image/*'], image: {}, field: 'photo' };
    const error = await storage.putUpload('uploads', uploadOf(bytes), options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.messages).toMatchObject([{ field: 'photo', message: expect.stringMatching(/image|type/) }]);
  }
});

test('without sharp the module loads, and resizing says what to install', async () => {
  const hooks = `export const resolve = (name, context, next) => next(name === "sharp" ? "./absent.js" : name, context);`;
  const script = `
    (await import('node:module')).register('data:text/javascript,${encodeURIComponent(hooks)}');
    const { resizeImage } = await import('plinth-mvc/storage');
    await resizeImage(Buffer.alloc(1)).catch((error) => console.log(error.message));`;
  const { out } = await run('.', '--input-type=module', ['--eval', script]);
  expect(out).toContain('npm install sharp');
});
