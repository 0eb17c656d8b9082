import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseClientConfig } from '../../src/libvirt-rpc/client-config.js';
import { parseUri, resolveTarget, UriError } from '../../src/libvirt-rpc/index.js';
import { proxyScript, sshArguments } from '../../src/libvirt-rpc/transports/ssh-command.js';

const seeded = { seed: 7, numRuns: 1500 };
const madeOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(''));

/** The result, or the message of a `UriError`. Any other error is a failure of the test. */
function attempt(parse) {
  try {
    return parse();
  } catch (error) {
    if (error instanceof UriError) return error.message;
    throw error;
  }
}

test.each([
  ['qemu:///system', { transport: 'unix', host: undefined, session: false, name: 'qemu:///system' }],
  ['qemu:/session?mode=direct', { session: true, daemons: ['virtqemud'] }],
  ['qemu+unix:///system?socket=/a+b%20c', { socket: '/a+b c' }],
  ['qemu://h/system', { transport: 'tls', host: 'h', port: undefined, verify: 'normal' }],
  ['qemu+tcp:///system', { transport: 'tcp', host: 'localhost' }],
  ['qemu+TLS://[fe80::1%25eth0]:99/system?no_verify=2', { host: 'fe80::1%eth0', port: 99, verify: 'ignore' }],
  ['qemu+libssh2://me%40ad@h:22/session', { transport: 'ssh', user: 'me@ad', port: 22, session: true }],
  ['qemu+ssh://h/system?KeyFile=/a;keyfile=/b;no_tty=1', { keyfile: '/b', mayPrompt: false }],
  ['qemu+ssh://h/system?socket=/s', { proxy: 'netcat' }],
  ['qemu+ssh://h/?name=qemu:///session', { name: 'qemu:///session', session: true }],
])('%s is understood', (uri, expected) => {
  expect(parseUri(uri)).toMatchObject({ uri, ...expected });
});

test.each([
  ['nonsense', /neither a connection URI nor an alias/],
  ['xen:///system', /not for QEMU/],
  ['qemu://system', /did you mean qemu:\/\/\/system/],
  ['qemu+ftp://h/system', /unknown transport/],
  ['qemu+unix://h/system', /a Unix socket is local/],
  ['qemu+ssh://h', /must end in \/system or \/session/],
  ['qemu:///embed?root=/x', /sandbox up/],
  ['qemu+tcp://h:65536/system', /port/],
  ['qemu+ssh://-oProxyCommand=x/system', /no valid host/],
  ['qemu+ssh://h%20x/system', /no valid host/],
  ['qemu+ssh://h/system?socket=-e/bin/sh', /absolute socket/],
  ['qemu+ssh://h/system?keyfile=a%0Ab', /control character/],
  ['qemu+ssh://h/system?known_hosts=a"b', /a quote/],
  ['qemu+ssh://h/system?no_verify=yes', /no_verify=1 or/],
  ['qemu+ssh://h/system?proxy=native&netcat=nc', /takes no netcat/],
  ['qemu:///system?mode=fast', /auto, direct, legacy/],
  ['qemu:///system?socket=%zz', /%-escape/],
  ['qemu+ext:///system', /needs command=/],
])('%s is refused whoever wrote it', (uri, message) => {
  expect(attempt(() => parseUri(uri, 'user'))).toMatch(message);
  expect(() => parseUri(uri, 'file')).toThrow(UriError);
});

test.each([
  'qemu+ext:///system?command=/bin/x',
  'qemu+ssh://h/system?command=/bin/x',
  'qemu+ssh://h/system?no_tty=1;C%4fMMAND=/bin/x',
  'qemu+ssh://h/system?netcat=/bin/x',
  'qemu+libssh://h/system?known_hosts=/etc/passwd',
  'qemu+libssh://h/system?known_hosts_verify=auto',
  'qemu:///system?name=qemu%2Bext://h/system%3Fcommand=/bin/x',
  'qemu+ssh://-oProxyCommand=x@h/system',
  'qemu+ssh://%60x%60@h/system',
  'qemu+ssh://h/system?keyfile=${TOKEN}',
  "qemu+ssh://h/system?socket=/a'$(x)",
])('%s is for the user to choose, not a file', (uri) => {
  expect(() => resolveTarget(undefined, uri)).toThrow(/a file may not choose/);
  expect(resolveTarget(uri, 'qemu+tcp://other/system')).toEqual(parseUri(uri, 'user'));
});

test('shell text in a URI reaches the far program as text', () => {
  const dir = fs.mkdtempSync(join(tmpdir(), 'qq2-uri-'));
  const text = `/a 'b' "c" $(echo d) \`echo e\` \\ ; * &`;
  for (const name of ['virt-ssh-helper', "n 'c"])
    fs.writeFileSync(join(dir, name), '#!/bin/sh\nprintf "%s\\n" "$@"\n', { mode: 0o755 });
  const farArguments = (query, access) => {
    const target = parseUri(`qemu+ssh://h/system?${query}`, 'user');
    const command = sshArguments(target, proxyScript(target, access)).at(-1);
    const env = { PATH: `${dir}:/usr/bin:/bin` };
    return execFileSync('sh', ['-c', command], { env, encoding: 'utf8' }).trimEnd().split('\n');
  };
  try {
    expect(farArguments(`name=${encodeURIComponent(text)}`, 'read')).toEqual(['-r', text]);
    expect(farArguments(`netcat=n 'c&socket=${encodeURIComponent(text)}`, 'write')).toEqual(['-U', text]);
  } finally {
    fs.rmSync(dir, { recursive: true });
  }
});

const junk = madeOf(...'@:/?#&;=%[]-.$`\'" \n\\ü', 'a', '22', '%2F', '%00', '%27', '-oX');

test('whatever a file has for a URI is refused, or has nothing in it for ssh or a shell to act on', () => {
  const parameter = fc.constantFrom('socket', 'keyfile', 'name', 'command', 'netcat', 'known_hosts', 'mode');
  const sometimes = (usual) => fc.oneof(fc.constant(usual), junk);
  let accepted = 0;
  fc.assert(
    fc.property(sometimes('me'), sometimes('h'), parameter, sometimes('/p'), (user, host, name, value) => {
      const target = attempt(() => parseUri(`qemu+ssh://${user}@${host}/system?${name}=${value}`));
      if (typeof target === 'string') return;
      accepted++;
      expect([target.command, target.netcat, target.knownHosts].filter(Boolean)).toEqual([]);
      expect(target.name).toBe('qemu:///system');
      for (const word of [target.host, target.user ?? 'me']) expect(word).toMatch(/^[\w:][\w.@:-]*$/);
      expect(`${target.socket}${target.keyfile}`).not.toMatch(/[$`'"\\;&%\n]/);
    }),
    seeded,
  );
  expect(accepted).toBeGreaterThan(50);
});

test('no password is shown, even in a URI that makes no sense', () => {
  const shapes = fc.constantFrom(
    (password) => `qemu+ssh://me:${password}@h/system`,
    (password) => `qemu+what://me:${password}@h:x/system?mode=x`,
    (password) => `me:${password}@h`,
    (password) => `qemu+ssh://h/system?password=${encodeURIComponent(password)}`,
    (password) => `qemu+ssh://h/oops?password=${password}`,
  );
  fc.assert(
    fc.property(shapes, junk, junk, (shape, before, after) => {
      const result = attempt(() => parseUri(shape(`${before}hunter2${after}`), 'user'));
      expect(JSON.stringify(result)).not.toContain('hunter2');
    }),
    seeded,
  );
});

describe('libvirt.conf', () => {
  const parse = (text) => attempt(() => parseClientConfig(text, 'libvirt.conf'));

  test('is read as libvirt reads it, the first of a name winning', () => {
    const text = `# uri_default = "no"
      other = -1; uri_default = """a""" # why
      uri_aliases = [
        "a=qemu+ssh://h/system?x=#1", # one
        'b-2=qemu:///session', "a=second",
      ]
      uri_default = "later"`;
    expect(parse(text)).toEqual({
      defaultUri: 'a',
      aliases: new Map([
        ['a', 'qemu+ssh://h/system?x=#1'],
        ['b-2', 'qemu:///session'],
      ]),
    });
  });

  test.each([
    ['\nuri_default = "open', 'libvirt.conf:2: an unclosed quote or a stray character'],
    ['uri_aliases = ["a=b"', 'libvirt.conf:1: a value is missing'],
    ['"qemu+ssh://me:secret@h"', 'libvirt.conf:1: a setting must be written as name = value'],
    ['uri_aliases = ["qemu+ssh://me:secret@h"]', 'libvirt.conf: entry 1 of uri_aliases must be "name=URI"'],
  ])('%j is refused', (text, message) => expect(parse(text)).toBe(message));

  test('of any content is read or refused by name', () => {
    const line = madeOf('uri_aliases', 'uri_default', ...'=[],;#"\'\\\0 ', '"""', '"a=b"', '1');
    fc.assert(
      fc.property(fc.array(line), (lines) => {
        const result = parse(lines.join('\n'));
        expect(result.aliases instanceof Map || result.startsWith('libvirt.conf:')).toBe(true);
      }),
      seeded,
    );
  });
});
