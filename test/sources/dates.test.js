import { describe, expect, test } from 'vitest';
import { possibleOrders, toMoment } from '../../src/sources/dates/moment.js';
import { findDates, readDate } from '../../src/sources/dates/printed.js';

// A Wednesday.
const now = Date.parse('2024-03-13T12:00:00Z');
function read(text, calendar = {}) {
  const printed = readDate(text);
  const moment = printed && toMoment(printed, { zone: 'UTC', now, ...calendar });
  return moment && new Date(moment.time).toISOString().replace(/(:00)?\.000Z/, '');
}

describe('printed dates', () => {
  test.each([
    ['Fri May 08, 2009 2:03 am', '2009-05-08T02:03'],
    ['Sun Jul 28, 2013 12:09 am', '2013-07-28T00:09'],
    ['Apr 11, 2020, 12:02 PM', '2020-04-11T12:02'],
    ['January 3rd, 2021 at 7:07pm', '2021-01-03T19:07'],
    ["5th Feb '19, 08:15", '2019-02-05T08:15'],
    ['17 Jul 2011 17:51', '2011-07-17T17:51'],
    ['03-Nov-98 10:00', '1998-11-03T10:00'],
    ['3:15 PM - 5 Jan 2020', '2020-01-05T15:15'],
    ['Mar 15 Nov 2016, 16:20', '2016-11-15T16:20'],
    ['Mar 15, 2016', '2016-03-15T00:00'],
    ['le 1er août 2022 à 04h25', '2022-08-01T04:25'],
    ['25 mai 2022 à 04:25:30', '2022-05-25T04:25:30'],
    ['sam. 3 févr. 2018 9:05', '2018-02-03T09:05'],
    ['29/07/2004, 19h46', '2004-07-29T19:46'],
    ['terça-feira, 3 de março de 2020 às 22:30', '2020-03-03T22:30'],
    ['Sáb Ago 12, 2017 10:00 pm', '2017-08-12T22:00'],
    ['10. April 2020 um 07:38 Uhr', '2020-04-10T07:38'],
    ['Mi 24. Mär 2021, 18.36 Uhr', '2021-03-24T18:36'],
    ['24 de diciembre del 2019 a las 9:30 p. m.', '2019-12-24T21:30'],
    ['25/05/22', '2022-05-25T00:00'],
    ['04-23-2020 at 3:40 pm', '2020-04-23T15:40'],
    ['06/15/2020 : 12:01:05', '2020-06-15T12:01:05'],
    ['05/05/22 10:00', '2022-05-05T10:00'],
    ['2019-09-29 10:46:47', '2019-09-29T10:46:47'],
    ['2019-04-17T07:14:22+0100', '2019-04-17T06:14:22'],
    ['2019-04-17T07:14:22.000-03:30', '2019-04-17T10:44:22'],
    ['2019-04-17 07:14:22+02', '2019-04-17T05:14:22'],
    ['Wed Oct 10 20:19:24 +0000 2018', '2018-10-10T20:19:24'],
    ['Mon Apr 06 22:19:45 PDT 2009', '2009-04-07T05:19:45'],
    ['Tue, 14 May 2024 09:00:00 GMT+2', '2024-05-14T07:00'],
  ])('%s', (text, expected) => expect(read(text)).toBe(expected));

  test.each([
    ['Yesterday, 11:30 PM', '2024-03-12T23:30'],
    ['Aujourd’hui à 08:05', '2024-03-13T08:05'],
    ['avant-hier, 10:00', '2024-03-11T10:00'],
    ['ontem às 22:30', '2024-03-12T22:30'],
    ['Gestern um 07:38 Uhr', '2024-03-12T07:38'],
    ['Ayer a las 14:00', '2024-03-12T14:00'],
    ['Monday at 3:15 PM', '2024-03-11T15:15'],
    ['Wednesday at 1:00 PM', '2024-03-06T13:00'],
    ['3 hours ago', '2024-03-13T09:00'],
    ['about an hour ago', '2024-03-13T11:00'],
    ['il y a 2 jours', '2024-03-11T12:00'],
    ['há 5 minutos', '2024-03-13T11:55'],
    ['2 semanas atrás', '2024-02-28T12:00'],
    ['vor einer Stunde', '2024-03-13T11:00'],
    ['1 Jahr 2 Tage her', '2023-03-11T12:00'],
    ['hace un mes', '2024-02-13T12:00'],
    ['January 30', '2024-01-30T00:00'],
    ['April 1', '2023-04-01T00:00'],
    ['12 Dec, 10:15', '2023-12-12T10:15'],
  ])('%s counts from when it was printed', (text, expected) => expect(read(text)).toBe(expected));

  test("days and clocks are the board's", () => {
    expect(read('Today, 01:00', { zone: 'Pacific/Auckland' })).toBe('2024-03-13T12:00');
    expect(read('14 juillet 2023 12:00', { zone: 'Europe/Paris' })).toBe('2023-07-14T10:00');
  });

  test('a day that can be two is not read without an order, and never against one', () => {
    expect(possibleOrders(readDate('03/04/2020'))).toEqual(['dmy', 'mdy']);
    expect(read('03/04/2020')).toBeUndefined();
    expect(read('03/04/2020', { order: 'dmy' })).toBe('2020-04-03T00:00');
    expect(read('03/04/2020', { order: 'mdy' })).toBe('2020-03-04T00:00');
    expect(read('20-03-04', { order: 'ymd' })).toBe('2020-03-04T00:00');
    expect(read('25/04/2020', { order: 'mdy' })).toBeUndefined();
  });

  test.each(['31 February 2020', '2020-13-01', '12 May 2020 25:00', 'soon', '10.0.12.25', '12:30', '12 May 2020 or so', ''])('"%s" is no date', (text) => {
    expect(read(text)).toBeUndefined();
  });

  test('dates are found among other words', () => {
    const text = 'by Mayo » Sat Nov 15, 2014 4:20 pm (edited 2 days ago)';
    expect(findDates(text).map(({ start, end }) => text.slice(start, end))).toEqual(['Sat Nov 15, 2014 4:20 pm', '2 days ago']);
  });
});
