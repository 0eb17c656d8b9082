import { posix } from 'node:path';
import { noteDeclared } from '../../model/declared.js';
import { setPorts } from '../../model/ports.js';
import {
  children,
  devices,
  el,
  type Element,
  find,
  put,
  remove,
  setAttributes,
  setText,
} from '../../model/xml.js';
import { characterDevices } from './blueprint.js';

/** /var/log/web.log becomes /var/log/web.lab-web-1.log. */
function ownPath(node: Element | undefined, attribute: string, name: string): void {
  const path = node?.attributes[attribute];
  if (!node || !path || path.startsWith('/dev/')) return;
  const { dir, name: stem, ext } = posix.parse(path);
  node.attributes[attribute] = posix.join(dir, `${stem}.${name}${ext}`);
}

function ownCharacterDevice(device: Element, name: string): void {
  const { type } = device.attributes;
  const source = find(device, 'source');
  const listens = type === 'unix' && source?.attributes.mode === 'bind';
  setAttributes(device, { tty: undefined });
  ownPath(find(device, 'log'), 'file', name);
  // libvirt makes up the path of a pty and of a virtio channel.
  if (type === 'pty' || (listens && find(device, 'target')?.attributes.type === 'virtio'))
    remove(device, 'source');
  else if (type === 'file' || listens) ownPath(source, 'path', name);
}

function ownDisplay(device: Element): void {
  const { type, websocket } = device.attributes;
  if (type !== 'vnc' && type !== 'spice' && type !== 'rdp') return;
  const listeners = children(device, 'listen');
  const onSocket = device.attributes.socket !== undefined && listeners.length === 0;
  setAttributes(device, {
    port: undefined,
    tlsPort: undefined,
    socket: undefined,
    websocket: websocket && -1,
  });
  for (const listener of listeners) setAttributes(listener, { socket: undefined });
  if (onSocket) put(device, el('listen', { type: 'socket' }));
  else if (listeners.every(({ attributes }) => attributes.type !== 'none' && attributes.type !== 'socket')) {
    setAttributes(device, { autoport: 'yes' });
  }
}

function ownInterface(device: Element, name: string): void {
  remove(device, 'mac');
  if (find(device, 'target')?.attributes.managed !== 'no') remove(device, 'target');
  const [source, port] = [find(device, 'source'), find(device, 'virtualport', 'parameters')];
  if (source?.attributes.network) setAttributes(source, { portid: undefined, bridge: undefined });
  if (port) setAttributes(port, { interfaceid: undefined, instanceid: undefined });
  ownPath(find(device, 'backend'), 'logFile', name);
}

function ownSmbios(domain: Element, uuid: string): void {
  for (const block of children(domain, 'sysinfo').flatMap((sysinfo) => children(sysinfo))) {
    for (const entry of children(block, 'entry')) {
      // cloud-init reads its data source from a serial number, which is then a setting, not an identity.
      const identifies = ['uuid', 'serial', 'asset'].includes(entry.attributes.name ?? '');
      if (identifies && !entry.text.trim().startsWith('ds=')) setText(entry, uuid);
    }
  }
}

/** Gives a copy of a source's XML an identity of its own, in all but disks, NVRAM and MACs. */
export function setIdentity(domain: Element, name: string, uuid: string): void {
  setAttributes(domain, { id: undefined });
  put(domain, el('name', {}, name));
  put(domain, el('uuid', {}, uuid));
  remove(domain, 'hwuuid', 'title');
  if (find(domain, 'genid')) put(domain, el('genid'));
  for (const label of children(domain, 'seclabel')) {
    if (label.attributes.type !== 'static') remove(label, 'label', 'imagelabel');
  }
  ownSmbios(domain, uuid);
  setPorts(domain, []);
  noteDeclared(domain, 'macs', undefined);

  for (const device of devices(domain)) {
    if (characterDevices.includes(device.name)) ownCharacterDevice(device, name);
    else if (device.name === 'graphics') ownDisplay(device);
    else if (device.name === 'interface') ownInterface(device, name);
    else if (device.name === 'vsock') put(device, el('cid', { auto: 'yes' }));
    else if (device.name === 'audio' && device.attributes.type === 'file') ownPath(device, 'path', name);
    else if (device.name === 'tpm') {
      const backend = find(device, 'backend');
      if (backend?.attributes.type === 'emulator') remove(backend, 'source');
    }
  }
}
