import { expect, test } from 'vitest';
import { site } from './site.js';

test('the header is ignored until versions are set', async () => {
  await (await site()).http.get('/').set('Api-Version', '9').expect(200);
});

test('a supported version or none passes, and another is told the supported ones', async () => {
  const { http } = await site({ apiVersions: ['1', '2'] });
  await http.get('/').expect(200).expect('Vary', 'Api-Version');
  await http.get('/').set('Api-Version', '2').expect(200);
  const { body } = await http.get('/').accept('json').set('Api-Version', '3').expect(400);
  expect(body.messages).toMatchObject([
    { code: 'unsupported_version', message: expect.stringContaining('1, 2') },
  ]);
});

test('the header can have another name, which is checked at boot', async () => {
  const { http } = await site({ apiVersions: ['1'], apiVersionHeader: 'X-Version' });
  await http.get('/').set('X-Version', '3').expect(400);
  await http.get('/').set('Api-Version', '3').expect(200);
  await expect(site({ apiVersionHeader: 'Api Version' })).rejects.toThrow('apiVersionHeader');
});
