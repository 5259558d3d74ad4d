import { expect, test } from 'vitest';
import { firstItem, rss } from '../samples.js';

const read = (date: string, timezone?: string) =>
  firstItem(rss(`<pubDate>${date}</pubDate>`), { timezone }).published?.toISOString();

test.each([
  'Tue, 05 Mar 2024 14:30:00 GMT',
  'Tue, 5 Mar 24 09:30 EST',
  'Mon,05 March 2024 15:30:00 +0100 (CET)',
  '05-Mar-2024 20:00:00 +05:30',
  '5 Mar 2024 20:00:00 +530',
  'Tuesday, March 5th, 2024 at 2:30 p.m.',
  'Tue, Mar 05 2024 02:30:00 PM',
  'Tue Mar 5 06:30:00 PST 2024',
  'Tue Mar 05 2024 15:30:00 GMT+0100 (Central European Standard Time)',
  '2024.03.05 - 14:30',
  'Di, 05 Mär 2024 15:30:00 MEZ',
  'mar., 5 mars 2024 15:30:00 +01',
  'martes, 5 de marzo de 2024 14:30',
  'Вт, 05 марта 2024 17:30:00 MSK',
  '2024-03-05T14:30:00.000000Z',
  '2024-03-05t11:30-03:00',
  '2024-03-05T14:30:00+00:0',
  '2024-03-05 15:30:00 Europe/Berlin',
  '2024/3/5 14:30',
  '2024年3月5日 23:30 JST',
  '2024年3月5日 下午2:30',
  '2024년 3월 5일 오후 11:30 KST',
  'Tue, 05 Mar 2024 22:30:00 CST +0800',
  'Tue, 05 Mar 2024 14:30:00 PM',
  '05.03.2024, 14:30 Uhr',
  '20240305T143000Z',
  '1709649000',
  '1709649000000',
])('%s', (date) => {
  expect(read(date)).toBe('2024-03-05T14:30:00.000Z');
});

test.each([
  ['2024-03-05', '2024-03-05T00:00:00.000Z'],
  ['2024-03-05+01:00', '2024-03-04T23:00:00.000Z'],
  ['25/03/2024 12:05 AM', '2024-03-25T00:05:00.000Z'],
  ['03/25/2024 12:05 PM', '2024-03-25T12:05:00.000Z'],
  ['Sat, 09 Mar 2024 -0100', '2024-03-09T01:00:00.000Z'],
  ['25.03.24', '2024-03-25T00:00:00.000Z'],
  ['mar, 5 nov 2024', '2024-11-05T00:00:00.000Z'],
  ['5 Sept 99', '1999-09-05T00:00:00.000Z'],
])('%s is %s', (date, expected) => {
  expect(read(date)).toBe(expected);
});

test.each([
  '',
  'yesterday',
  'Episode 12',
  'March 2024',
  '03/05/2024',
  '30 Feb 2024',
  '5 Mar 24 14',
  '2024-03-05T14:30:00 0100',
  '2024-03-05 25:00',
  '2024-03-05 25:00 PM',
  '2024-03-05 24:30',
  '2024-03-05 13:00 AM',
  '2024-03-05 14:30 +01:99',
  '24-03-05',
  '2024-03-05 14:30 IST',
  '0000-00-00 00:00:00',
  '0001-01-01T00:00:00Z',
  'Mon, 01 Jan 0001 00:00:00 +0000',
  'Thu, 01 Jan 1970 00:00:00 GMT',
])('%j is absent', (date) => {
  expect(read(date)).toBeUndefined();
});

test.each([
  ['2024-01-05 12:00', 'Europe/Berlin', '2024-01-05T11:00:00.000Z'],
  ['2024-07-05 12:00', 'Europe/Berlin', '2024-07-05T10:00:00.000Z'],
  ['2024-03-10 03:30', 'America/New_York', '2024-03-10T07:30:00.000Z'],
  ['2024-01-05 12:00', '-03:30', '2024-01-05T15:30:00.000Z'],
  ['2024-07-05 12:00', 'BST', '2024-07-05T11:00:00.000Z'],
  ['2024-07-05 12:00', 'CET', '2024-07-05T10:00:00.000Z'],
  ['2024-01-05 12:00 IST', 'Asia/Kolkata', '2024-01-05T06:30:00.000Z'],
  ['2024-01-05 12:00 GMT', 'Asia/Kolkata', '2024-01-05T12:00:00.000Z'],
])('%s with the timezone %s', (date, timezone, expected) => {
  expect(read(date, timezone)).toBe(expected);
});

test('an unknown timezone is an error, and an unreadable date gives way to another', () => {
  expect(() => read('', 'Mars/Base')).toThrow('The timezone "Mars/Base" is unknown');
  expect(() => read('', 'IST')).toThrow('The timezone "IST" is unknown');
  expect(firstItem(rss('<pubDate>soon</pubDate><dc:date>2024-03-05</dc:date>')).published).toEqual(
    new Date('2024-03-05'),
  );
});
