import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';

const remoteProgram = 0x20008086;
let taps = 0;

/** A socket in front of a session daemon's, which counts what clients send and can hold it back. */
export async function startTap(daemon) {
  const socket = join(daemon.dir, `tap${++taps}`);
  const ends = new Set();
  let held;
  const tap = {
    uri: `qemu+unix:///session?socket=${socket}`,
    /** Messages so far, keepalives aside. */
    calls: 0,
    /** Nothing reaches the daemon until the function that this returns is called. */
    hold() {
      held = [];
      return () => {
        for (const send of held) send();
        held = undefined;
      };
    },
    async close() {
      for (const end of ends) end.destroy();
      await once(server.close(), 'close');
    },
  };
  const server = createServer((client) => {
    const upstream = connect(daemon.socket);
    for (const end of [client, upstream]) {
      ends.add(end);
      end.on('error', () => {}).on('close', () => [client, upstream].forEach((one) => one.destroy()));
    }
    upstream.pipe(client);
    let bytes = Buffer.alloc(0);
    client.on('data', (chunk) => {
      bytes = Buffer.concat([bytes, chunk]);
      for (; bytes.length >= 8 && bytes.length >= bytes.readUInt32BE(0);) {
        if (bytes.readUInt32BE(4) === remoteProgram) tap.calls++;
        bytes = bytes.subarray(bytes.readUInt32BE(0));
      }
      if (held) held.push(() => upstream.write(chunk));
      else upstream.write(chunk);
    });
  });
  await once(server.listen(socket), 'listening');
  return tap;
}
