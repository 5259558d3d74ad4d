import { expect, test } from 'vitest';
import { dayIn, momentIn, ordersOf } from '../../../app/framework/sheets/dates.js';

test.each([
  '2030-01-31',
  ' 2030/1/31 ',
  '2030.01.31 23:30',
  '2030-01-31T23:30:00-05:00',
  '20300131',
  20300131,
  new Date('2030-01-31T09:30Z'),
  '31-JAN-2030',
  '31Jan2030',
  'Thursday, January 31st, 2030 at 9:30 PM',
  'the 31st of January 2030',
  'Donnerstag, den 31. Januar 2030',
  'jeudi 31 janv. 2030 à 9h30',
  '31 de enero de 2030',
  'quinta-feira, 31 de janeiro de 2030',
  '2030年1月31日',
  '２０３０年１月３１日 星期四',
])('%j is 31 January in any order', (cell) => {
  expect(ordersOf(cell)).toBeUndefined();
  for (const order of [undefined, 'dmy', 'mdy', 'ymd'] as const)
    expect(dayIn(cell, order)).toBe('2030-01-31');
});

test.each([
  ['13/02/2030', { dmy: '2030-02-13' }],
  ['Wed 2/13/2030 9:30 AM', { mdy: '2030-02-13' }],
  ['01/02/2030', { dmy: '2030-02-01', mdy: '2030-01-02' }],
  ['1. 2. 2030', { dmy: '2030-02-01', mdy: '2030-01-02' }],
  ['01-02-03', { dmy: '2003-02-01', mdy: '2003-01-02', ymd: '2001-02-03' }],
])('%j is %j', (cell, days) => {
  expect(ordersOf(cell)).toEqual(Object.keys(days));
  for (const order of ['dmy', 'mdy', 'ymd'] as const) expect(dayIn(cell, order)).toBe(days[order]);
  expect(dayIn(cell, undefined)).toBe(Object.keys(days).length === 1 ? Object.values(days)[0] : undefined);
});

test.each([
  ['05/05/2030', '2030-05-05'],
  ['1-Mar-29', '2029-03-01'],
  ['1. Mrz 30', '2030-03-01'],
  ['1 Mar 49', '2049-03-01'],
  ['1 Mar 50', '1950-03-01'],
  ['mar. 1er février 2028', '2028-02-01'],
])('%j needs no order to be %s', (cell, day) => {
  expect([ordersOf(cell), dayIn(cell, undefined)]).toEqual([undefined, day]);
});

test.each([
  null,
  true,
  47514,
  '',
  'soon',
  '30/02/2030',
  '2030-13-01',
  'Jan 2030',
  '1/2',
  '1.2.3',
  '31 Foo 2030',
  '2030-01-31 25:00',
  '2030-01-31 13:00 AM',
  '2030-01-31 09:30 EST',
  new Date('1899-12-30T09:30Z'),
])('%j is no date', (cell) => {
  expect([ordersOf(cell), dayIn(cell, 'dmy'), momentIn(cell, 'dmy', 'UTC')]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test.each([
  ['2030-01-31', '2030-01-30T23:00:00.000Z'],
  ['1.7.2030, 9:30 Uhr', '2030-07-01T07:30:00.000Z'],
  ['31/01/2030 12:05 a. m.', '2030-01-30T23:05:00.000Z'],
  ['Jan 31, 2030 12 PM', '2030-01-31T11:00:00.000Z'],
  ['2030年1月31日 下午3:04', '2030-01-31T14:04:00.000Z'],
  ['2030-01-31T09:30:15.123Z', '2030-01-31T09:30:15.123Z'],
  ['2030-01-31 09:30:15.5+0530', '2030-01-31T04:00:15.500Z'],
  ['Thu, 31 Jan 2030 09:30:00 GMT', '2030-01-31T09:30:00.000Z'],
  [new Date('2030-01-31T09:30Z'), '2030-01-31T08:30:00.000Z'],
  ['2030-03-31 02:30', undefined],
])('%j in Berlin is %s', (cell, moment) => {
  expect(momentIn(cell, 'dmy', 'Europe/Berlin')).toBe(moment);
});
