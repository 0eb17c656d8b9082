// One SPICE channel, passed on with another password than its client gave.
import { constants, publicEncrypt } from 'node:crypto';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';

/** Each side begins with a magic number, two version numbers, and the length of its link message. */
const header = { length: 16, sizeAt: 12, greatestSize: 4096 };
/** In the server's link message: an error code, an RSA key, two counts of capability words, and their offset. */
const reply = { keyAt: 4, commonCountAt: 166, capabilitiesOffsetAt: 174 };
/** The common capability by which the client names its way to authenticate, and the way that is a ticket. */
const [authSelection, byTicket] = [1 << 0, 1];

function readerOf(stream: Duplex) {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterableIterator<Buffer, undefined>;
  let held = Buffer.alloc(0);
  async function take(length: number): Promise<Buffer> {
    while (held.length < length) {
      const { value } = await chunks.next();
      if (!value) throw new Error('the channel ended before it was linked');
      held = Buffer.concat([held, value]);
    }
    const taken = held.subarray(0, length);
    held = held.subarray(length);
    return taken;
  }
  return {
    take,
    /** Passes a link message on, and returns it without its header. */
    async passLink(to: Duplex): Promise<Buffer> {
      const head = await take(header.length);
      const size = head.readUInt32LE(header.sizeAt);
      if (size > header.greatestSize) throw new Error('the channel does not speak SPICE');
      const message = await take(size);
      to.write(Buffer.concat([head, message]));
      return message;
    },
    async *rest(): AsyncIterable<Buffer> {
      yield held;
      yield* chunks;
    },
  };
}

function offersSelection(link: Buffer): boolean {
  if (link.readUInt32LE(reply.commonCountAt) === 0) return false;
  return (link.readUInt32LE(link.readUInt32LE(reply.capabilitiesOffsetAt)) & authSelection) !== 0;
}

/** The password and a zero byte, encrypted to the key that the server made for this channel. */
function ticketFor(link: Buffer, password: string): Buffer {
  const key = link.subarray(reply.keyAt, reply.commonCountAt);
  const how = { key, format: 'der', type: 'spki', padding: constants.RSA_PKCS1_OAEP_PADDING } as const;
  return publicEncrypt(how, Buffer.from(`${password}\0`));
}

/** Resolves when the channel has ended. */
export async function relayChannel(client: Duplex, server: Duplex, password: string): Promise<void> {
  const [fromClient, fromServer] = [readerOf(client), readerOf(server)];
  await fromClient.passLink(server);
  const link = await fromServer.passLink(client);
  if (link.readUInt32LE(0) === 0) {
    const way = offersSelection(link) ? await fromClient.take(4) : undefined;
    if (way) server.write(way);
    if (!way || way.readUInt32LE() === byTicket) {
      const ticket = ticketFor(link, password);
      await fromClient.take(ticket.length);
      server.write(ticket);
    }
  }
  await Promise.all([pipeline(fromClient.rest(), server), pipeline(fromServer.rest(), client)]);
}
