// What no real daemon will do on request, from a scripted socket.
import { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { Connection } from '../../src/libvirt-rpc/connection.js';
import { ProtocolError, Remote, RpcError } from '../../src/libvirt-rpc/index.js';
import { Deframer, encodeHeader, Program, Type } from '../../src/libvirt-rpc/message.js';
import { XdrReader, XdrWriter } from '../../src/libvirt-rpc/xdr.js';

const seeded = { seed: 7, numRuns: 500 };
const timing = { tickMs: 5, silentTicks: 4, callTicks: 40, longCallTicks: 400 };
const domain = { name: 'd', uuid: '0'.repeat(32), id: 1 };

const words = (...values) => Buffer.from(new Uint32Array(values).buffer).swap32();
const frame = (header, payload = Buffer.alloc(0)) =>
  Buffer.concat([encodeHeader(header, payload.length), payload]);
const reply = (call, payload, more) => frame({ ...call, type: Type.reply, ...more }, payload);
function xdr(write) {
  const writer = new XdrWriter();
  write(writer);
  return writer.bytes();
}

/** `script` is given each message that the client sends, and the socket to push answers into. */
function scripted(script, options) {
  const deframer = new Deframer();
  const socket = new Duplex({
    read() {},
    write(chunk, _, done) {
      for (const message of deframer.push(chunk)) script(message, socket);
      done();
    },
  });
  const connection = new Connection(socket, Program.remote, options);
  return { socket, connection, remote: new Remote(connection) };
}

test('replies find their calls in any order, however the bytes are cut', () =>
  fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
      fc.integer({ min: 1, max: 90 }),
      async (order, size) => {
        const calls = [];
        const { remote, connection } = scripted((call, socket) => {
          if (calls.push(call) < 5) return;
          const bytes = Buffer.concat(
            order.map((n) =>
              reply(
                calls[n],
                xdr((w) => w.string(`host${n}`)),
              ),
            ),
          );
          for (let at = 0; at < bytes.length; at += size) socket.push(bytes.subarray(at, at + size));
        });
        const names = await Promise.all(order.map(() => remote.connectGetHostname()));
        connection.close();
        expect(names).toEqual(['host0', 'host1', 'host2', 'host3', 'host4']);
      },
    ),
    { ...seeded, numRuns: 100 },
  ));

test("the daemon's ping is answered", async () => {
  const heard = await new Promise((resolve) => {
    const { socket } = scripted(resolve);
    socket.push(frame({ program: Program.keepalive, procedure: 1, type: Type.event, serial: 0, status: 0 }));
  });
  expect(heard).toMatchObject({ program: Program.keepalive, procedure: 2, type: Type.event });
});

test('a call has a deadline though keepalives are answered, and a long one a later deadline', async () => {
  const { remote } = scripted((message, socket) => {
    if (message.program === Program.keepalive) socket.push(frame({ ...message, procedure: 2 }));
  }, timing);
  const long = remote.domainManagedSave(domain).catch((error) => error.message);
  const short = remote.domainDestroy(domain).catch((error) => error.message);
  expect(await Promise.all([long, short])).toEqual(
    Array(2).fill('libvirt has not finished domainDestroy after 0.2 s'),
  );
});

test('silence is borne for longer when the daemon has no slot left for a keepalive', async () => {
  const silenceWith = (calls) => {
    const { remote } = scripted(() => {}, timing);
    return Promise.all(Array.from({ length: calls }, () => remote.connectGetHostname()));
  };
  await expect(silenceWith(4)).rejects.toThrow('has not answered for 0.02 s');
  await expect(silenceWith(5)).rejects.toThrow('has not answered for 0.08 s');
});

test('no time runs out while a person is asked for a passphrase', async () => {
  const { remote, socket } = scripted(() => {}, timing);
  socket.isPrompting = () => true;
  const call = remote.authList();
  expect(await Promise.race([call, sleep(300, 'waiting')])).toBe('waiting');
  socket.isPrompting = () => false;
  await expect(call).rejects.toThrow('has not answered');
});

test.each([
  ['an oversized reply', () => words(32 * 2 ** 20 + 5), /announced a message of 33554437 bytes/],
  ['a reply shorter than a header', () => words(27), /announced a message of 27 bytes/],
  ['a greeting from a login script', () => Buffer.from('Welcome!\n'), /sent text/],
  ['a reply to no call', (call) => reply(call, words(0), { serial: 9 }), /never made/],
  ['a reply to another call', (call) => reply(call, words(0), { procedure: 3 }), /another call/],
  ['another protocol', (call) => reply(call, words(0), { program: 5 }), /another protocol/],
  ['a list longer than its message', (call) => reply(call, words(2 ** 32 - 1, 1)), /ends early/],
  ['an error cut short', (call) => reply(call, words(1), { status: 1 }), /ends early/],
])('%s is refused', async (_, answer, message) => {
  const { remote, connection } = scripted((call, socket) => socket.push(answer(call)));
  const error = await remote.authList().catch((reason) => reason);
  connection.close();
  expect(error).toBeInstanceOf(ProtocolError);
  expect(error.message).toMatch(message);
});

const param = fc.oneof(
  ...Object.entries({
    int: fc.integer(),
    uint: fc.nat(2 ** 32 - 1),
    hyper: fc.maxSafeInteger(),
    uhyper: fc.maxSafeNat(),
    double: fc.double(),
    bool: fc.boolean(),
    string: fc.string({ unit: 'grapheme', maxLength: 300 }),
  }).map(([type, value]) => fc.record({ field: fc.string(), type: fc.constant(type), value })),
);

test('typed parameters come back as they were written', () => {
  fc.assert(
    fc.property(fc.array(param), (params) => {
      expect(new XdrReader(xdr((w) => w.params(params))).params()).toEqual(params);
    }),
    seeded,
  );
});

test('a damaged reply gives a value or a plain error, never a crash or a hang', async () => {
  const outcomes = new Set();
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.array(param, { maxLength: 3 }), damage, async (params, changes) => {
      const { remote } = scripted((call, socket) => {
        const record = xdr((w) => [
          w.uint(1),
          w.string('d'),
          w.uuid(domain.uuid),
          w.int(1),
          w.params(params),
        ]);
        const bytes = reply(call, record);
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        socket.push(bytes);
        socket.push(null);
      });
      const result = await remote.connectGetAllDomainStats([], []).catch((error) => error);
      expect(Array.isArray(result) || result instanceof RpcError).toBe(true);
      outcomes.add(result.name ?? 'value');
    }),
    { ...seeded, numRuns: 1000 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['ConnectionLost', 'ProtocolError', 'value']));
});
