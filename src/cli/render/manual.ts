// A program's manual page, in roff, from its command definitions.
import type { Command } from 'commander';
import { exitCodes } from '../../model/errors.js';

function escape(text: string): string {
  const glyphs: Record<string, string> = {
    '\\': '\\e',
    '-': '\\-',
    "'": '\\(aq',
    '`': '\\(ga',
    '^': '\\(ha',
    '~': '\\(ti',
  };
  return text
    .replace(
      /[^\n -~]|[\\'`^~-]/gu,
      (c) => glyphs[c] ?? `\\[u${c.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`,
    )
    .replace(/^\./gm, '\\&.');
}

const item = (term: string, text: string): string[] => ['.TP', `\\fB${escape(term)}\\fR`, escape(text)];
const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, '.');

/** What a command adds after its help. An indented line is a term and its meaning. */
function epilogue(command: Command): string[] {
  let help = '';
  const output = command.configureOutput();
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  command.configureOutput(output);
  const paragraphs = help.slice(command.helpInformation().length).split(/\n\s*\n/);
  return paragraphs.flatMap((paragraph) => {
    const lines = paragraph.split('\n').filter((line) => line.trim());
    const roff = lines.flatMap((line) => {
      const [, term, meaning] = /^ +(\S.*?) {2,}(.*)/.exec(line) ?? [];
      return term && meaning ? item(term, meaning) : escape(line.trim());
    });
    return lines.length > 0 ? ['.PP', ...roff] : [];
  });
}

function optionItems(command: Command): string[] {
  const help = command.createHelp();
  const options = help.visibleOptions(command).filter(({ long }) => !command.parent || long !== '--help');
  return options.flatMap((option) => item(option.flags, help.optionDescription(option)));
}

function commandSections(parent: Command, path: string): string[] {
  const help = parent.createHelp();
  const commands = help.visibleCommands(parent).filter((command) => parent.commands.includes(command));
  return commands.flatMap((command) => {
    const name = `${path} ${command.name()}`;
    if (command.commands.length > 0) return commandSections(command, name);
    const operands = command.registeredArguments.map((argument) => {
      const word = `${argument.name()}${argument.variadic ? '...' : ''}`;
      return {
        term: argument.required ? `<${word}>` : `[${word}]`,
        text: help.argumentDescription(argument),
      };
    });
    return [
      `.SS ${escape([name, ...operands.map(({ term }) => term)].join(' '))}`,
      escape(sentence(command.description())),
      ...operands.flatMap(({ term, text }) => (text ? item(term, text) : [])),
      ...optionItems(command),
      ...epilogue(command),
    ];
  });
}

export function manualPage(program: Command): string {
  const name = program.name();
  const summary = program
    .description()
    .replace(/^./, (c) => c.toLowerCase())
    .replace(/\.$/, '');
  return [
    `.TH ${name.toUpperCase()} 1 "" "qq2 ${program.version()}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    `${name} \\- ${escape(summary)}`,
    '.SH SYNOPSIS',
    `\\fB${name}\\fR [\\fIoptions\\fR] \\fIcommand\\fR [\\fIarguments\\fR]`,
    '.SH DESCRIPTION',
    escape(program.description()),
    ...epilogue(program),
    '.SH OPTIONS',
    ...optionItems(program),
    '.SH COMMANDS',
    ...commandSections(program, name),
    '.SH EXIT STATUS',
    ...Object.values(exitCodes).flatMap(([code, meaning]) => item(String(code), meaning)),
    '.SH SEE ALSO',
    `\\fB${name === 'qq2' ? 'qq2clone' : 'qq2'}\\fR(1), \\fBvirsh\\fR(1), and the pages in the package\\(aqs docs folder.`,
  ].join('\n');
}
