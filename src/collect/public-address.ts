import { BlockList, isIP } from 'node:net';

function ranges(family: 'ipv4' | 'ipv6', subnets: string[]): BlockList {
  const list = new BlockList();
  for (const [network = '', bits] of subnets.map((subnet) => subnet.split('/'))) list.addSubnet(network, Number(bits), family);
  return list;
}

/** This host, private, shared, link-local, protocol, documentation, benchmark, multicast and reserved ranges. */
const SPECIAL_V4 = ranges('ipv4', [
  '0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12', '192.0.0.0/24', '192.0.2.0/24',
  '192.88.99.0/24', '192.168.0.0/16', '198.18.0.0/15', '198.51.100.0/24', '203.0.113.0/24', '224.0.0.0/3',
]);
const GLOBAL_V6 = ranges('ipv6', ['2000::/3']);
/** Teredo and 6to4 tunnel to any IPv4 address. The others are for documentation. */
const SPECIAL_V6 = ranges('ipv6', ['2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20']);
/** IPv4-mapped and NAT64 addresses, as the URL standard writes them. */
const HOLDS_V4 = /^\[(?:::ffff:|64:ff9b::)([\da-f]+):([\da-f]+)\]$/;

/** Whether an IP address is one of the open internet. Anything that is no address is not. */
export function isPublicAddress(address: string): boolean {
  const family = isIP(address);
  if (family === 4) return !SPECIAL_V4.check(address, 'ipv4');
  if (family !== 6 || address.includes('%')) return false;
  const halves = HOLDS_V4.exec(new URL(`http://[${address}]`).hostname)?.slice(1).map((half) => parseInt(half, 16));
  if (halves) return isPublicAddress(halves.flatMap((half) => [half >> 8, half & 0xff]).join('.'));
  return GLOBAL_V6.check(address, 'ipv6') && !SPECIAL_V6.check(address, 'ipv6');
}
