// Any user of a host, and any guest on a user-mode network, can connect to the host's loopback. So each display that
// has a port has a password, which libvirt shows only to those who may change the domain.
import { randomBytes } from 'node:crypto';
import { devices, type Element, find, setAttributes } from '../../model/xml.js';

/** In characters. VNC takes no more. */
const lengths: Readonly<Record<string, number>> = { vnc: 8, spice: 24 };

/** The displays that let anybody in. The XML must be the secure one. */
export function openDisplays(domain: Element): Element[] {
  return devices(domain, 'graphics').filter((display) => {
    const { type = '', passwd, socket } = display.attributes;
    const listens = find(display, 'listen')?.attributes.type ?? (socket ? 'socket' : 'address');
    return Object.hasOwn(lengths, type) && !passwd && listens !== 'socket' && listens !== 'none';
  });
}

/** Gives each open display a password of its own, and returns those displays. */
export function addPasswords(domain: Element): Element[] {
  return openDisplays(domain).map((display) => {
    const passwd = randomBytes(24)
      .toString('base64url')
      .slice(0, lengths[display.attributes.type ?? '']);
    return setAttributes(display, { passwd });
  });
}
