import { isIPv4 } from 'node:net';
import type { HttpRequest } from '@goasp/security';
import ipaddr from 'ipaddr.js';

/** Returns the caller's IP address if it is valid, since a trusted proxy can pass on any text. */
export function addressOf({ ip = '' }: HttpRequest): string | undefined {
  if (isIPv4(ip)) return ip;
  return ipaddr.isValid(ip) ? ipaddr.process(ip.replace(/%.*/, '')).toString() : undefined;
}

/** Returns what rate limits count by. For IPv6 that is the /64, because one subscriber has all of it. */
export function networkOf(address = ''): string {
  if (isIPv4(address) || !ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}
