import { Document, Scalar, visit } from 'yaml';
import { describeNote, type Manifest, type Note } from '../../operations/kubevirt/export.js';
import { oneLine } from '../terminal.js';

/** The first line of an export. By it a later one knows its own files, so it must never change. */
export const markOf = (fleet: string): string =>
  `# Exported from the qq2 fleet ${fleet}. Change that, and export it again.`;

const style = {
  compat: 'yaml-1.1',
  aliasDuplicateObjects: false,
  lineWidth: 0,
  doubleQuotedAsJSON: true,
} as const;

/**
 * Kubernetes' parser takes more for a number than YAML 1.1 does, such as `0X1F` and `0_b1`. None of that begins with
 * a letter, and of the words that do, such as `no`, `compat` has those quoted that are no strings.
 */
const isWord = (text: string): boolean => /^[A-Za-z][\w./:@+=-]*$/.test(text);

/** That parser refuses these or ends a line at them, even in quotes and comments. */
const unreadable = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

function documentOf(manifest: Manifest): string {
  const document = new Document(manifest, style);
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && !isWord(node.value)) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  return document
    .toString(style)
    .trimEnd()
    .replace(unreadable, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function manifestsText(fleet: string, notes: readonly Note[], manifests: readonly Manifest[]): string {
  const comments = notes.map((note) => `# ${oneLine(describeNote(note)).replace(unreadable, ' ')}`);
  const documents = manifests.map((manifest) => `---\n${documentOf(manifest)}`);
  return [markOf(fleet), ...comments, ...documents].join('\n');
}
