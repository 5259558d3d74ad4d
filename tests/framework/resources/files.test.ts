import { expect, test } from 'vitest';
import { filesIn } from '../../../app/framework/files.js';
import { upload, workshop } from './workshop.js';

async function withFiles() {
  const shop = await workshop();
  const stored = () => filesIn(shop.app.dataDir).filter((path) => path.includes('uploads/'));
  return { ...shop, stored };
}

test('a file is kept as long as a row names it', async () => {
  const { ann, stored } = await withFiles();
  const { id, scan } = await ann.orders.create({ title: 'A', scan: upload('One', 'gpj.\u202eexe') });
  expect(scan).toEqual({ name: 'gpj.exe', type: 'text/plain', size: 3 });
  const [first] = stored();
  await ann.orders.update(id, { title: 'B' });
  expect(stored()).toEqual([first]);

  await ann.orders.update(id, { scan: upload('Two') });
  expect(stored()).toEqual([expect.not.stringContaining(first!)]);
  expect((await ann.orders.update(id, { removeScan: true })).scan).toBeNull();
  expect(stored()).toEqual([]);
});

test('a write that is refused leaves no file, and keeps the old one', async () => {
  const { ann, stored } = await withFiles();
  const { id } = await ann.orders.create({ title: 'A', code: 'X', scan: upload('One') });
  const before = stored();
  await expect(ann.orders.create({ title: 'B', code: 'X', scan: upload('Two') })).rejects.toMatchObject({
    status: 422,
  });
  await expect(ann.orders.update(id, { mainId: 99, scan: upload('Two') })).rejects.toMatchObject({
    status: 422,
  });
  expect(stored()).toEqual(before);
});

test.each(['delete', 'purge'])("a row's %s takes the files of its children along", async (way) => {
  const { ann, as, stored } = await withFiles();
  const [gone, kept] = [
    await ann.orders.create({ title: 'A', scan: upload('1') }),
    await ann.orders.create({ title: 'B' }),
  ];
  for (const { id } of [gone, kept]) await ann.notes.create({ scan: upload('2') }, { orderId: id });
  if (way === 'delete') await ann.orders.delete(gone.id);
  else await (await as(null)).orders.purge({ title: 'A' });
  expect(stored()).toEqual([expect.stringContaining('uploads/notes/')]);
});
