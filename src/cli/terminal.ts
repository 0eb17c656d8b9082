import { createInterface } from 'node:readline';
import { styleText } from 'node:util';
import { Exit, Qq2Error } from '../model/errors.js';
import { shellWord } from '../model/shell.js';

export type Colour = 'green' | 'yellow' | 'red' | 'cyan' | 'dim' | 'bold';
export type Paint = (colour: Colour, text: string) => string;

/** Names and messages come from files and hosts, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, (c) => (c === '\t' ? ' ' : '\uFFFD'));
}

export const oneLine = (text: string): string => printable(text).replace(/\s*\n\s*/g, ' ');

export const isTerminal = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY && process.env.TERM !== 'dumb';

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const coloured = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isTerminal(stream));
  return (colour, text) => (coloured ? styleText(colour, text, { validateStream: false }) : text);
}

/** What can steer a terminal, and what JSON and YAML yet leave as it is. */
const unescaped = /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** A result, on standard output. */
export function print(text: string): void {
  const escaped = text.replace(unescaped, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
  process.stdout.write(`${escaped}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

let advice: { readonly commands: RegExp; readonly flags: string } | undefined;

/** From now on, where a message suggests one of these commands of the program, it gets these options too. */
export function adviseWith(program: string, commands: readonly string[], flags: readonly string[]): void {
  const pattern = new RegExp(`(?<=\`${program} )(?=(${commands.join('|')})[ \`])`, 'g');
  advice = flags.length > 0 ? { commands: pattern, flags: flags.map(shellWord).join(' ') } : undefined;
}

/** Without the options that were given, a suggested command would go to another fleet or host. */
export const advised = (text: string): string =>
  advice ? text.replace(advice.commands, () => `${advice?.flags} `) : text;

/** A message, on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${printable(advised(text))}\n`);
}

/** The end of a command that has a result only for programs, and a message for people. */
export function finished(manner: { json?: boolean; quiet?: boolean }, result: object, message: string): void {
  if (manner.json) printJson({ version: 1, ...result });
  else if (!manner.quiet) tell(message);
}

/** Rows as columns. The last column is not padded, and cells are painted after they are measured. */
export function table(
  rows: readonly (readonly string[])[],
  paint?: (cell: string, row: number, column: number) => string,
): string {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = cells.reduce<number[]>(
    (most, row) => row.map((cell, i) => Math.max(most[i] ?? 0, cell.length)),
    [],
  );
  const pad = (cell: string, row: number, column: number): string =>
    (paint?.(cell, row, column) ?? cell) + ' '.repeat((widths[column] ?? 0) - cell.length);
  return cells
    .map((row, r) =>
      row
        .map((cell, c) => pad(cell, r, c))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export const canAsk = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

export function assertCanAsk(): void {
  if (!canAsk())
    throw new Qq2Error(
      Exit.refused,
      'nothing was changed: there is no terminal to confirm on, so pass --yes',
    );
}

/** The user's answer, or undefined at the end of input or when `signal` is aborted. */
export function ask(question: string, signal?: AbortSignal): Promise<string | undefined> {
  // The terminal edits the line itself, so Ctrl-C stays a signal.
  const lines = createInterface({ input: process.stdin, terminal: false, signal });
  process.stderr.write(question);
  return new Promise((resolve) => {
    lines.once('line', (line) => {
      resolve(line.trim());
      lines.close();
    });
    lines.once('close', () => resolve(undefined));
  });
}
