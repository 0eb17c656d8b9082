import type { Argument, Command, Option } from 'commander';

/** The values that an argument can have, by its name. `given` has the options so far, by theirs. */
export type Suggestions = Readonly<
  Record<string, (given: ReadonlyMap<string, string>) => readonly string[] | Promise<readonly string[]>>
>;

interface Offer {
  readonly word: string;
  readonly about?: string;
}

function optionsOf(command: Command): Option[] {
  const help = command.createHelp();
  const inherited = command.parent ? optionsOf(command.parent).filter(({ long }) => long !== '--help') : [];
  return [...help.visibleOptions(command), ...inherited];
}

/** What could stand in the place of the last of these words. */
export async function complete(
  program: Command,
  words: readonly string[],
  suggestions: Suggestions,
): Promise<Offer[]> {
  const given = new Map<string, string>();
  let [command, operands] = [program, 0];
  let waiting: Option | undefined;
  for (const word of words.slice(0, -1)) {
    const next = operands === 0 && command.commands.find((one) => one.name() === word);
    if (waiting) {
      given.set(waiting.name(), word);
      waiting = undefined;
    } else if (word.startsWith('-')) {
      waiting = optionsOf(command).find(
        ({ short, long, required }) => required && [short, long].includes(word),
      );
    } else if (next) command = next;
    else if (word !== 'help' || command.commands.length === 0) operands++;
  }

  const valuesOf = async (name = '', of?: Option | Argument): Promise<Offer[]> => {
    // A file that does not load is no reason to write into the line that is being typed.
    const values = of?.argChoices ?? (await Promise.resolve(suggestions[name]?.(given)).catch(() => []));
    return values?.map((word) => ({ word })) ?? [];
  };
  const offers = async (current: string): Promise<Offer[]> => {
    if (waiting) return valuesOf(/<(.*)>/.exec(waiting.flags)?.[1], waiting);
    if (current.startsWith('-'))
      return optionsOf(command).map(({ long = '', description }) => ({ word: long, about: description }));
    const argument = command.registeredArguments[operands];
    if (argument || operands > 0) return valuesOf(argument?.name(), argument);
    const commands = command.createHelp().visibleCommands(command);
    return commands.map((one) => ({ word: one.name(), about: one.description() }));
  };
  const current = words.at(-1) ?? '';
  return (await offers(current)).filter(({ word }) => word.startsWith(current));
}
