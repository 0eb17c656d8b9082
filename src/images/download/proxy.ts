// Which proxy the environment names for a URL.
import { BlockList, isIP } from 'node:net';
import { DownloadFault } from './faults.js';

const setting = (name: string): string => process.env[name] || process.env[name.toUpperCase()] || '';
const usualPorts: Readonly<Record<string, number>> = {
  'http:': 80,
  'https:': 443,
  'socks5:': 1080,
  'socks5h:': 1080,
};

export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');
export const portOf = (url: URL): number => Number(url.port || usualPorts[url.protocol]);

/** Whether `entry` is the address `host`, or a CIDR range that holds it. */
function holds(entry: string, host: string): boolean {
  const [, address = '', bits] = /^\[?([^\]/]+)\]?(?:\/(\d+))?$/.exec(entry) ?? [];
  const [family, width] = isIP(host) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  if (isIP(address) !== isIP(host) || Number(bits) > width) return false;
  const range = new BlockList();
  range.addSubnet(address, Number(bits ?? width), family);
  return range.check(host, family);
}

export function isLoopback(url: URL): boolean {
  const host = hostOf(url);
  return isIP(host) ? holds('127.0.0.0/8', host) || holds('::1', host) : host === 'localhost';
}

/** Whether NO_PROXY lists the host, a domain above it or a range around it, with its port or without. */
function isExempt(url: URL): boolean {
  const host = hostOf(url);
  const dotted = (name: string): string => `.${name.replace(/^\*?\.|\.$/g, '')}`;
  return setting('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => (isIP(entry) ? entry : entry.replace(new RegExp(`:${portOf(url)}$`), '')))
    .some(
      (entry) => entry === '*' || (isIP(host) ? holds(entry, host) : dotted(host).endsWith(dotted(entry))),
    );
}

export function proxyFor(url: URL): URL | undefined {
  const variable = [url.protocol === 'https:' ? 'https_proxy' : 'http_proxy', 'all_proxy'].find(setting);
  if (!variable || isExempt(url)) return undefined;
  const value = setting(variable);
  const proxy = URL.parse(value.includes('://') ? value : `http://${value}`);
  if (proxy?.host && proxy.protocol in usualPorts) return proxy;
  throw new DownloadFault(
    `${variable.toUpperCase()} is not an http, https, socks5 or socks5h URL; correct or unset it`,
  );
}
