import { devices, type Element, find } from '../../model/xml.js';

export interface Display {
  readonly type: string;
  /** One with no socket and no port is reached only through libvirt. */
  readonly socket?: string;
  readonly address?: string;
  readonly port?: number;
  readonly tlsPort?: number;
  /** Only the secure XML has it. */
  readonly password?: string;
}

/** Where the displays of a running guest listen. */
export function readDisplays(domain: Element): Display[] {
  const portOf = (text?: string): number | undefined => (Number(text) > 0 ? Number(text) : undefined);
  return devices(domain, 'graphics').map((node) => {
    const { type = '', port, tlsPort, passwd } = node.attributes;
    const { socket, address } = find(node, 'listen')?.attributes ?? {};
    return {
      type,
      socket,
      address,
      port: portOf(port),
      tlsPort: portOf(tlsPort),
      password: passwd || undefined,
    };
  });
}
