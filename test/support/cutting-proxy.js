// Stands between qq2 and a daemon, counts what qq2 writes, and breaks the run at a chosen write.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { procedures } from '../../scripts/generate/protocol-table.js';

const remoteProgram = 0x20008086;
const [call, reply, streamData, streamHole] = [0, 1, 3, 6];
const [done, failed, moreToCome] = [0, 1, 2];

/** The table gives these a writing kind for how long they take, but they change nothing. */
const harmless = [
  'authPolkit',
  'domainInterfaceAddresses',
  'domainOpenConsole',
  'domainScreenshot',
  'storageVolDownload',
];
const writingCalls = new Map(
  Object.entries(procedures)
    .filter(([name, [, , kind]]) => kind !== 'read' && !harmless.includes(name))
    .map(([name, [number]]) => [number, name]),
);

export function onMessages(socket, listener) {
  let held = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    held = Buffer.concat([held, chunk]);
    while (held.length >= 4 && held.length >= held.readUInt32BE(0)) {
      const bytes = held.subarray(0, held.readUInt32BE(0));
      held = held.subarray(bytes.length);
      const [program, , procedure, type, serial, status] = [4, 8, 12, 16, 20, 24].map((at) =>
        bytes.readUInt32BE(at),
      );
      listener({ bytes, program, procedure, type, serial, status });
    }
  });
}

/** What a message of qq2's writes, if anything. A lock counts when it is taken, and not when it is renewed. */
function writeIn({ bytes, program, procedure, type, status }, locks) {
  const name = program === remoteProgram ? writingCalls.get(procedure) : undefined;
  if (!name) return undefined;
  if (type === streamData || type === streamHole) return `${name}:${status === moreToCome ? 'data' : 'end'}`;
  if (type !== call || name !== 'secretDefineXML' || !bytes.includes('qq2-lock:')) return name;
  const [, uuid] = /<uuid>(.*?)<\/uuid>/.exec(bytes.toString());
  if (locks.has(uuid)) return undefined;
  locks.add(uuid);
  return name;
}

/** The message that ends the stream which this call opens. */
function streamEnd({ bytes }) {
  const end = Buffer.from(bytes.subarray(0, 28));
  end.writeUInt32BE(end.length, 0);
  end.writeUInt32BE(streamData, 16);
  end.writeUInt32BE(done, 24);
  return end;
}

/**
 * When a connection ends with a stream open, libvirtd 9.0 can crash and 11.3 can deadlock. So each stream is
 * ended first, which leaves its file as short as a cut would.
 */
function sparingDaemon(upstream) {
  const streaming = [procedures.storageVolUpload[0], procedures.storageVolDownload[0]];
  const streams = new Map();
  let isOver = false;
  function windUp() {
    if (!isOver || !upstream.writable) return;
    for (const stream of streams.values()) {
      if (stream.isOpen) upstream.write(stream.end);
      stream.isOpen = false;
    }
    // Not destroyed, so that what was passed on still arrives.
    if (streams.size === 0) upstream.end();
  }
  return {
    send(message, sent) {
      const { bytes, procedure, type, serial, status } = message;
      if (type === call && streaming.includes(procedure)) streams.set(serial, { end: streamEnd(message) });
      else if (status === failed) streams.delete(serial);
      else if (type === streamData && status === done && streams.has(serial))
        streams.get(serial).isOpen = false;
      upstream.write(bytes, sent);
    },
    heard({ type, serial, status }) {
      if (status === failed || (type === streamData && status === done)) streams.delete(serial);
      else if (type === reply && streams.has(serial)) streams.get(serial).isOpen = true;
      windUp();
    },
    hangUp() {
      isOver = true;
      windUp();
    },
  };
}

export const uriThrough = (daemon, socket) =>
  `qemu+unix:///${/\/(system|session)\?/.exec(daemon.uri)[1]}?socket=${socket}`;

let proxies = 0;

/**
 * Listens beside `daemon`'s socket. Point qq2 at `uri`, and call `arm` before each run.
 *
 * `arm({ at, when, act })` breaks the run at one write: the `at`-th, from 1, or the first for which
 * `at(name)` is true. The daemon does not get it (`when: 'before'`), has just got it (`'during'`), or has
 * answered it (`'after'`). From there nothing passes either way; `act()` is awaited, and then every
 * connection is cut, unless `silent` is set. `arm()` only counts. Each returns the run's record: `writes`
 * names its writes so far, `struck` is the one it broke at, and `over()` waits for the break to be complete.
 */
export async function startCuttingProxy(daemon) {
  const socket = join(daemon.dir, `cut-${++proxies}.sock`);
  const links = new Set();
  let run;

  function cut() {
    for (const client of links) client.destroy();
  }

  function arm({ at, when = 'before', act, silent = false } = {}) {
    cut();
    let breaking;
    const strike = async () => {
      await act?.();
      if (!silent) cut();
    };
    const record = { writes: [], struck: undefined, over: () => breaking };
    run = {
      record,
      locks: new Set(),
      when,
      isDue: (name) => (typeof at === 'function' ? at(name) : record.writes.length === at),
      strikeAfter: (moment) => (breaking = moment.then(strike)),
    };
    return record;
  }

  function relay(client) {
    const { record, locks, when, isDue, strikeAfter } = run;
    if (record.struck && links.size === 0) return void client.destroy();
    const upstream = connect(daemon.socket);
    const { send, heard, hangUp } = sparingDaemon(upstream);
    links.add(client);
    let awaited;
    client.on('error', () => {}).on('close', () => (links.delete(client), hangUp()));
    upstream.on('error', () => {}).on('close', () => (awaited?.answered(), client.destroy()));

    onMessages(upstream, (message) => {
      heard(message);
      if (!record.struck) client.write(message.bytes);
      else if (message.program === remoteProgram && message.serial === awaited?.serial) awaited.answered();
    });
    onMessages(client, (message) => {
      if (record.struck) return;
      const name = writeIn(message, locks);
      if (name) record.writes.push(name);
      if (!name || !isDue(name)) return void send(message);
      record.struck = name;
      const moment = new Promise((reached) => {
        if (when === 'before') return reached();
        // Stream data has no answer.
        if (when === 'during' || name.endsWith(':data')) return send(message, reached);
        awaited = { serial: message.serial, answered: reached };
        send(message);
      });
      strikeAfter(moment);
    });
  }

  arm();
  const server = createServer(relay).listen(socket).unref();
  await once(server, 'listening');
  return {
    socket,
    uri: uriThrough(daemon, socket),
    arm,
    async close() {
      cut();
      await once(server.close(), 'close');
    },
  };
}
