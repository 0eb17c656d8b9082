import { proxyFor } from '../../src/images/download/proxy.js';
import { socksTarget } from '../../src/images/download/socks.js';
import { useWeb } from '../support/web.js';

useWeb();

test.each([
  ['10.0.0.0/8', '10.200.0.1', true],
  ['10.0.0.0/8', '11.0.0.1', false],
  ['other, 192.168.1.77/25', '192.168.1.1:8080', true],
  ['192.168.1.77/25', '192.168.1.128', false],
  ['0.0.0.0/0', 'example.test', false],
  ['10.0.0.0/33,10.0.0.0/x,/8', '10.0.0.0', false],
  ['0.1', '10.0.0.1', false],
  ['10.0.0.1:80', '10.0.0.1', true],
  ['10.0.0.1:81', '10.0.0.1', false],
  ['fd00::/8', '[fd12::1]', true],
  ['[FD00::]/16', '[fd00::1]', true],
  ['fd00::/16', '[fd12::1]', false],
  ['::/0', '10.0.0.1', false],
  ['fd00:0::80', '[fd00::80]', true],
  ['[fd00::1]:8080', '[fd00::1]:8080', true],
  ['example.test', 'www.example.test.', true],
  ['example.test.', 'example.test', true],
  [',', 'example.test.', false],
])('no_proxy=%s exempts %s: %s', (list, host, exempt) => {
  Object.assign(process.env, { http_proxy: 'proxy.test', no_proxy: list });
  expect(proxyFor(new URL(`http://${host}/`))?.host).toBe(exempt ? undefined : 'proxy.test');
});

test('all_proxy serves the schemes that have no proxy of their own', () => {
  Object.assign(process.env, { ALL_PROXY: 'all.test', https_proxy: 'own.test' });
  const proxies = ['http', 'https'].map((scheme) => proxyFor(new URL(`${scheme}://example.test/`)).host);
  expect(proxies).toEqual(['all.test', 'own.test']);
});

test.each([
  ['socks5h', 'http://a.test', '0306612e746573740050'],
  ['socks5', 'https://localhost', '017f00000101bb'],
  ['socks5h', 'http://[fd00::1:2]:258', '04fd0000000000000000000000000100020102'],
])('%s is asked for %s', async (scheme, url, hex) => {
  const target = await socksTarget(new URL(`${scheme}://proxy.test`), new URL(url));
  expect(Buffer.from(target).toString('hex')).toBe(hex);
});
