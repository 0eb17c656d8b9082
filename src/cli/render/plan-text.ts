import type { Plan } from '../../model/plan.js';
import { type Colour, oneLine, type Paint } from '../terminal.js';
import { changeLines, headingOf, type Line, remarkLines, summaryOf } from './describe.js';

const colours: Readonly<Record<Line['mark'], Colour>> = {
  '+': 'green',
  '~': 'yellow',
  '±': 'red',
  '-': 'red',
  '!': 'red',
  '·': 'dim',
};
const maxRemarks = 12;
const maxNameWidth = 40;

/** A thousand clones can each have a remark of their own. Changes are never left out. */
function capped(lines: readonly Line[], all: boolean): readonly Line[] {
  const [first] = lines;
  if (!first || all || lines.length <= maxRemarks) return lines;
  return [
    ...lines.slice(0, maxRemarks - 1),
    { mark: first.mark, who: '', what: `and ${lines.length - maxRemarks + 1} more, which -v shows` },
  ];
}

export function planText(plan: Plan, paint: Paint, verbose = false): string {
  const blocks = [
    // A backup of the pool must not crowd out what is said of the clones.
    [true, false].flatMap((orphans) =>
      capped(
        remarkLines(
          plan.notices.filter(({ kind }) => (kind === 'orphan') === orphans),
          '·',
        ),
        verbose,
      ),
    ),
    capped(remarkLines(plan.problems, '!'), verbose),
    changeLines(plan),
  ].filter((lines) => lines.length > 0);
  const width = blocks
    .flat()
    .reduce((most, { who }) => (who.length > maxNameWidth ? most : Math.max(most, who.length)), 0);
  const show = ({ mark, who, what, losesData }: Line): string => {
    const text = oneLine(who ? `${who.padEnd(width)}   ${what}` : what);
    return `  ${paint(colours[mark], mark)} ${losesData ? paint('bold', paint('red', text)) : text}`;
  };
  return [
    paint('bold', oneLine(headingOf(plan))),
    ...blocks.map((lines) => lines.map(show).join('\n')),
    summaryOf(plan),
  ].join('\n\n');
}
