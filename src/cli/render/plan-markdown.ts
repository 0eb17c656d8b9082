import type { Notice, Plan } from '../../model/plan.js';
import { plural } from '../../model/text.js';
import { oneLine } from '../terminal.js';
import { changeLines, headingOf, type Line, remarkLines, summaryOf } from './describe.js';

/** Bytes for each block, so that all five stay under the 65,536 characters of a GitHub comment. */
const blockSize = 12_000;
const cut = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** Whatever came from a file or a host stands inside a fence, where it can neither format nor mention. */
function fenced(lines: readonly string[], language: string): string {
  const shown: string[] = [];
  let size = 0;
  for (const line of lines) {
    const safe = cut(oneLine(line), 700).replace(/`{3,}/g, '``');
    size += Buffer.byteLength(safe) + 1;
    if (size > blockSize) break;
    shown.push(safe);
  }
  const more = lines.length - shown.length;
  return [
    `\`\`\`${language}`,
    ...shown,
    ...(more > 0 ? [`… and ${plural(more, 'more line')}; run qq2 plan for all`] : []),
    '```',
  ].join('\n');
}

function block(title: string, lines: readonly Line[]): string[] {
  // The diff language colours + green, - red and ! orange.
  const marks: Readonly<Record<Line['mark'], string>> = {
    '+': '+',
    '~': '!',
    '±': '-',
    '-': '-',
    '!': '!',
    '·': ' ',
  };
  const text = lines.map(({ mark, who, what }) => `${marks[mark]} ${who && `${cut(who, 200)}   `}${what}`);
  return lines.length === 0 ? [] : [...(title ? [title] : []), fenced(text, 'diff')];
}

export function planMarkdown(plan: Plan): string {
  const lines = changeLines(plan);
  const remarks = (loss: Notice['loss'], mark: '!' | '·'): Line[] =>
    remarkLines(
      plan.notices.filter((notice) => notice.loss === loss),
      mark,
    );
  const [later, possible] = [remarks('later', '!'), remarks('possible', '!')];
  const caveat =
    later.length > 0
      ? ' Data is deleted later.'
      : possible.length > 0
        ? ' A loss of data cannot be ruled out.'
        : '';
  return [
    `<!-- qq2 plan: ${plan.fleet} -->\n### Plan for \`${plan.fleet}\`: ${summaryOf(plan)}${caveat}`,
    fenced([headingOf(plan)], 'text'),
    ...block(
      '',
      lines.filter((line) => !line.losesData),
    ),
    ...block('**⚠ Deletes data**', [...lines.filter((line) => line.losesData), ...later]),
    ...block('**⚠ May delete data**', possible),
    ...block('**Cannot be done**', remarkLines(plan.problems, '!')),
    ...block('Notes', remarks(undefined, '·')),
  ].join('\n\n');
}
