import { expect, test } from 'vitest';
import { isPublicAddress } from '../../src/collect/public-address.ts';

// These are only ever judged as text.
test('loopback, private and link-local addresses are not public, in any spelling', () => {
  const addresses = `0.0.0.0 127.0.0.1 127.255.255.254 10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 169.254.0.1 100.64.0.1 224.0.0.1 255.255.255.255
    :: ::1 0:0:0:0:0:0:0:1 fe80::1 fe80::1%eth0 fc00::1 fd12:3456::1 fec0::1 ff02::1 ::ffff:127.0.0.1 ::FFFF:7f00:1 0:0:0:0:0:ffff:10.0.0.1 ::ffff:0:10.0.0.1
    ::127.0.0.1 64:ff9b::192.168.0.1 64:ff9b:1::1 2002:7f00:1:: 2001:0:1::1 localhost 127.1`.split(/\s+/);
  expect(addresses.filter(isPublicAddress)).toEqual([]);
});

test('their neighbours are', () => {
  const addresses = '9.255.255.255 11.0.0.0 126.255.255.255 128.0.0.0 172.15.255.255 172.32.0.0 192.169.0.0 169.255.0.0 100.128.0.0 2a00::1 2001:200::1 ::ffff:11.0.0.1 64:ff9b::b00:1'.split(' ');
  expect(addresses.filter(isPublicAddress)).toEqual(addresses);
});
