import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import type { Dispatcher } from 'undici';
import { PrivateAddressError } from './http-errors.js';
import type { Fetcher } from './http.js';
import { isPublicAddress } from './public-address.js';

export interface Network {
  resolve(host: string): Promise<LookupAddress[]>;
  isPublic(address: string): boolean;
}

const INTERNET: Network = { resolve: (host) => lookup(host, { all: true }), isPublic: isPublicAddress };

/** The socket connects to the very addresses that were judged, so a name cannot give one answer to the check and another to the connection. */
function checkedLookup(network: Network): LookupFunction {
  return (host, { all }, answer) => {
    network.resolve(host).then(
      (addresses) => {
        const [first] = addresses;
        if (!first || !addresses.every(({ address }) => network.isPublic(address))) return answer(new PrivateAddressError(host), '');
        return all ? answer(null, addresses) : answer(null, first.address, first.family);
      },
      (error: Error) => answer(error, ''),
    );
  };
}

/** Fetches from the open internet only. */
export function publicOnly(network = INTERNET): Fetcher {
  let dispatcher: Dispatcher | undefined;
  return async (url, options) => {
    // A socket asks no resolver for these.
    const literal = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(literal) && !network.isPublic(literal)) throw new PrivateAddressError(url.hostname);
    // Node's own fetch may be of another version than this agent.
    const { Agent, fetch } = await import('undici');
    dispatcher ??= new Agent({ connect: { lookup: checkedLookup(network) } });
    try {
      return (await fetch(url, { ...options, dispatcher })) as unknown as Response;
    } catch (error) {
      throw error instanceof Error && error.cause instanceof PrivateAddressError ? error.cause : error;
    }
  };
}
