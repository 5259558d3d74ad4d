const BOUNDARY = 'soak-boundary';
const PNG = Buffer.from(
  '89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de0000000049444154',
  'hex',
);

export const ARTICLE = { title: 'Under <load>', body: 'Some text about routes and views. '.repeat(20) };
export const USER = { name: 'Soak', email: 'soak@example.com', password: 'a long enough password' };

export function json(method, path, value, headers) {
  return {
    method,
    path,
    headers: { ...headers, 'Content-Type': 'application/json' },
    body: JSON.stringify(value),
  };
}

/** A request that creates an article with a cover of `size` bytes. */
export function upload(size, headers) {
  const fields = Object.entries(ARTICLE).map(([name, text]) => `${part(`name="${name}"`)}${text}\r\n`);
  const start = fields.join('') + part('name="cover"; filename="cover.png"\r\nContent-Type: image/png');
  return multipart('/api/articles', start, Buffer.concat([PNG], size), headers);
}

function part(disposition) {
  return `--${BOUNDARY}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
}

function multipart(path, start, file, headers) {
  const body = Buffer.concat([Buffer.from(start), file, Buffer.from(`\r\n--${BOUNDARY}--\r\n`)]);
  const type = `multipart/form-data; boundary=${BOUNDARY}`;
  return {
    method: 'POST',
    path,
    headers: { ...headers, 'Content-Type': type, 'Content-Length': body.length },
    body,
  };
}

export function dataOf(answer) {
  return JSON.parse(answer.body).data;
}

/** Makes the account, articles and uploads that the clients use. */
export async function prepare(client) {
  await client.expect(201, json('POST', '/api/users', USER));
  const { token } = dataOf(await client.expect(201, json('POST', '/api/tokens', USER)));
  const bearer = { Authorization: `Bearer ${token}` };
  for (let count = 0; count < 30; count++)
    await client.expect(201, json('POST', '/api/articles', ARTICLE, bearer));

  // The server holds a small upload in memory, and writes a large one to a temporary file as it arrives.
  const [small, large] = [upload(50e3, bearer), upload(2e6, bearer)];
  // This cover is more than a socket's buffers hold, so the server has to wait for a slow reader.
  const { id, cover } = dataOf(await client.expect(201, upload(5e6, bearer)));
  const ownPage = { 'Sec-Fetch-Site': 'same-origin' };
  const { headers } = await client.expect(302, json('POST', '/login', USER, ownPage));
  const login = { ...ownPage, Cookie: headers['set-cookie'][0].split(';')[0] };
  const records = Buffer.from(`<jobs>${'<job><name></name><about>No title</about></job>'.repeat(50)}</jobs>`);
  const importFile = multipart('/imports', part('name="file"; filename="jobs.xml"'), records, login);
  return { login, importFile, bearer, small, large, id, cover: `/covers/${cover}` };
}
