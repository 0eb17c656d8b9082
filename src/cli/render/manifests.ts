import { stringify } from 'yaml';
import { describeNote, type Manifest, type Note } from '../../operations/kubevirt/export.js';
import { oneLine } from '../terminal.js';

/** The first line of an export. By it a later one knows its own files, so it must never change. */
export const markOf = (fleet: string): string =>
  `# Exported from the qq2 fleet ${fleet}. Change that, and export it again.`;

/** Kubernetes reads YAML 1.1, in which a bare `no` is false and a MAC address may be a number. */
const style = { compat: 'yaml-1.1', aliasDuplicateObjects: false, lineWidth: 0 } as const;

export function manifestsText(fleet: string, notes: readonly Note[], manifests: readonly Manifest[]): string {
  // To YAML 1.1 these two would end a comment.
  const comments = notes.map((note) => `# ${oneLine(describeNote(note)).replace(/[\u2028\u2029]/g, ' ')}`);
  const documents = manifests.map((manifest) => `---\n${stringify(manifest, style).trimEnd()}`);
  return [markOf(fleet), ...comments, ...documents].join('\n');
}
