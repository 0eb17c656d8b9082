import type { Agent } from 'node:http';
import { DownloadFault } from './faults.js';

const setting = (name: string): string => process.env[name] || process.env[name.toUpperCase()] || '';

/** Whether NO_PROXY lists the host or a domain above it, with its port or without. */
function isExempt(url: URL): boolean {
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  const names = [url.hostname, `${url.hostname}:${port}`, url.hostname.replace(/^\[|\]$/g, '')];
  return setting('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\./, ''))
    .some(
      (entry) => entry === '*' || (entry !== '' && names.some((name) => `.${name}`.endsWith(`.${entry}`))),
    );
}

/** The way through the proxy that the environment names for `url`, if it names one. */
export async function proxyAgent(url: URL, signal: AbortSignal): Promise<Agent | undefined> {
  const secure = url.protocol === 'https:';
  const variable = secure ? 'https_proxy' : 'http_proxy';
  const value = setting(variable);
  if (value === '' || isExempt(url)) return undefined;
  const proxy = URL.parse(value.includes('://') ? value : `http://${value}`);
  if (proxy?.protocol !== 'http:' && proxy?.protocol !== 'https:') {
    throw new DownloadFault(`${variable.toUpperCase()} is not an http or https URL; correct or unset it`);
  }
  // A request cannot cancel a socket that the agent has yet to hand over, so the agent gets the signal too.
  return secure
    ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, { signal })
    : new (await import('http-proxy-agent')).HttpProxyAgent(proxy, { signal });
}
