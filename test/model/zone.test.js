import { IANAZone } from 'luxon';
import { expect, test } from 'vitest';
import { zoneNamed } from '../../src/model/zone.ts';

test.each(['Europe/Paris', 'America/Sao_Paulo', 'Australia/Lord_Howe', 'Pacific/Apia', 'UTC'])("%s has luxon's own offsets through a year of its clock changes", (name) => {
  const times = Array.from({ length: 3000 }, (_, step) => Date.UTC(2011, 0) + step * 10_550_000);
  expect(times.map((time) => zoneNamed(name).offset(time))).toEqual(times.map((time) => IANAZone.create(name).offset(time)));
});
