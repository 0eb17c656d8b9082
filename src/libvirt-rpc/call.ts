/** A procedure, as one call of it is described. */
export interface Call {
  readonly name: string;
  readonly number: number;
  /** The libvirt version that introduced it, as major × 10⁶ + minor × 10³ + micro. */
  readonly since: number;
  readonly kind: 'read' | 'write' | 'long' | 'stream';
  /** The program that has it, if not the connection's own. */
  readonly program?: 'qemu';
  /** The name of what it acts on, for messages. */
  readonly object?: string;
}
