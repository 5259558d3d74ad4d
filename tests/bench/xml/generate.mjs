import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

const WORDS = `team build customer product experience work data service design support manage develop quality
  project senior remote office growth skills training benefits salary contract flexible engineer analyst nurse
  driver sales finance logistics planning safety shift responsible degree years communication software care
  and the with for our you will of to in a`.split(/\s+/);
const CITIES = ['Berlin', 'Zürich', 'São Paulo', 'Kraków', 'Austin', 'Leeds', 'Lyon', 'Toronto'];

/** Writes gzipped job offers, the same ones each time, until there are `size` bytes of XML. */
export async function generate(path, size) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const words = (count) => Array.from({ length: count }, () => WORDS[below(WORDS.length)]).join(' ');
  const made = { bytes: 0, records: 0, titleLength: 0 };

  function job() {
    const [id, title] = [++made.records, words(2 + below(4))];
    made.titleLength += title.length;
    return `  <job id="${id}" type="${below(3) ? 'permanent' : 'contract'}">
    <title>${title}</title>
    <company>${words(1)} &amp; ${words(1)}</company>
    <url>https://jobs.example/offers/${id}?ref=${below(1e9).toString(36)}&amp;via=export</url>
    <date>2024-0${1 + below(9)}-${10 + below(18)}</date>
    <location><city>${CITIES[below(CITIES.length)]}</city><postcode>${10000 + below(89999)}</postcode></location>
    <salary currency="EUR">${30000 + below(90000)}</salary>
    <tags>${Array.from({ length: 1 + below(4) }, () => `<tag>${words(1)}</tag>`).join('')}</tags>
    <description><![CDATA[<p>${words(20 + below(60))}</p><p>${words(10 + below(40))}</p>]]></description>
  </job>\n`;
  }

  function counted(text) {
    const bytes = Buffer.from(text);
    made.bytes += bytes.length;
    return bytes;
  }

  function* chunks() {
    yield counted('<?xml version="1.0" encoding="UTF-8"?>\n<jobs>\n');
    while (made.bytes < size) yield counted(Array.from({ length: 200 }, job).join(''));
    yield counted('</jobs>\n');
  }

  await pipeline(chunks, createGzip(), createWriteStream(path));
  return made;
}
