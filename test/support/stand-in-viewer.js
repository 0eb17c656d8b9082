// `node stand-in-viewer.js FOLDER PROGRAM ARGUMENT...` does what remote-viewer or spicy would, without a window: it
// connects and logs in, writes what came of it to FOLDER/PID.json, and stays until it is ended.
import { createCipheriv, publicEncrypt } from 'node:crypto';
import * as fs from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const [folder, program, ...args] = process.argv.slice(2);

function open(endpoint) {
  const socket = connect(endpoint);
  let held = Buffer.alloc(0);
  socket.on('data', (chunk) => (held = Buffer.concat([held, chunk]))).on('error', () => {});
  return {
    write: (data) => socket.write(data),
    async read(length) {
      for (; held.length < length; await sleep(5)) if (socket.destroyed) throw new Error('cut off');
      const taken = held.subarray(0, length);
      held = held.subarray(length);
      return taken;
    },
  };
}

async function vnc({ read, write }, password) {
  write(await read(12));
  await read((await read(1))[0]);
  write(Buffer.of(2));
  // DES, with the bits of each byte of the key in reverse.
  const key = Buffer.alloc(8);
  key.write(password);
  const mirrored = key.map((byte) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2));
  const cipher = createCipheriv('des-ede3', Buffer.concat([mirrored, mirrored, mirrored]), null);
  write(cipher.update(await read(16)));
  if ((await read(4)).readUInt32BE() !== 0) throw new Error('wrong password');
  write(Buffer.of(1));
  await read(24);
}

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

async function spiceChannel({ read, write }, password, type, session) {
  // It can choose a way to authenticate, knows tickets, and wants short headers.
  const link = Buffer.concat([words(session), Buffer.of(type, 0), words(1, 0, 18, 0b1011)]);
  write(Buffer.concat([Buffer.from('REDQ'), words(2, 2, link.length), link]));
  const key = (await read((await read(16)).readUInt32LE(12))).subarray(4, 166);
  const ticket = publicEncrypt({ key, format: 'der', type: 'spki' }, Buffer.from(`${password}\0`));
  // In pieces, as a network may deliver it.
  write(Buffer.concat([words(1), ticket.subarray(0, 50)]));
  await sleep(20);
  write(ticket.subarray(50));
  if ((await read(4)).readUInt32LE() !== 0) throw new Error('wrong password');
}

async function spice(endpoint, password) {
  const [main, inputs] = [1, 3];
  const first = open(endpoint);
  await spiceChannel(first, password, main, 0);
  // The server's first message names the session, which further channels join.
  await spiceChannel(open(endpoint), password, inputs, (await first.read(10)).readUInt32LE(6));
}

async function settings() {
  const pairs = (lines) => Object.fromEntries(lines.map((line) => line.split(/=(.*)/, 2)));
  if (program === 'spicy') {
    const { uri, ...others } = pairs(args.map((arg) => arg.slice(2)));
    return { type: 'spice', 'unix-path': uri?.replace('spice+unix://', ''), ...others };
  }
  const unescaped = (line) => line.replace(/\\(.)/g, (_, one) => ({ s: ' ', '\\': '\\' })[one]);
  return pairs((await text(process.stdin)).split('\n').map(unescaped));
}

const { type, host, port, 'unix-path': path, password = '', title } = await settings();
const endpoint = path ? { path } : { host, port: Number(port) };
const login = type === 'vnc' ? vnc(open(endpoint), password) : spice(endpoint, password);
const outcome = await login.then(
  () => 'connected',
  (error) => error.message,
);
const report = join(folder, String(process.pid));
fs.writeFileSync(report, JSON.stringify({ pid: process.pid, program, title, endpoint, outcome }));
fs.renameSync(report, `${report}.json`);
await sleep(120_000);
