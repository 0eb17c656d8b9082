import { faultsOf, parse, web } from './loading.js';

test('claims last an hour unless the file says otherwise', () => {
  const claimsOf = (...lines) => parse(web(...lines)).templates[0].claims;
  expect([claimsOf(), claimsOf('claims: {}'), claimsOf('claims: { ttl: 90s }')]).toEqual([
    undefined,
    { ttlMs: 3_600_000 },
    { ttlMs: 90_000 },
  ]);
});

test.each([
  [/^6:\d+: .*ttl is too short/, 'claims: { ttl: 0s }'],
  [/^6:\d+: .*boot cannot be "fork" with a TPM/, 'boot: fork', 'tpm: true'],
  [/^6:\d+: .*boot cannot be "fork" with a TPM/, 'boot: fork', 'count: 2', 'overrides: { 2: { tpm: true } }'],
  [/^6:\d+: .*with a static address/, 'boot: fork', 'networks: [{ bridge: br0, address: 192.0.2.9/24 }]'],
  [/^6:\d+: .*with `encrypt`/, 'boot: fork', 'encrypt: key\nsecrets: { key: { env: KEY } }'],
])('a fault: %s', (fault, ...lines) => {
  expect(faultsOf(web(...lines))).toEqual([expect.stringMatching(fault)]);
});
