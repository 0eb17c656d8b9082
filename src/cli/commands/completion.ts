// What both programs say about themselves to shells and to man, read from their command definitions.
import { Argument, type Command } from 'commander';
import { complete, type Suggestions } from '../complete.js';
import { manualPage } from '../render/manual.js';
import { oneLine, print } from '../terminal.js';

/** Each asks the program at every Tab, so it never goes stale. With nothing to offer, files are completed. */
const scripts: Readonly<Record<string, (name: string) => string>> = {
  bash: (name) => `_${name}() {
  local line=\${COMP_LINE:0:COMP_POINT} words
  # Not COMP_WORDS, which is split at the colon of a target or a URI.
  read -ra words <<<"$line"
  [[ $line == *[[:space:]] ]] && words+=('')
  mapfile -t COMPREPLY < <("$1" __complete -- "\${words[@]:1}" 2>/dev/null | cut -f1)
}
complete -o default -F _${name} ${name}`,

  zsh: (name) => `#compdef ${name}
_${name}() {
  local -a offers
  offers=(\${(f)"$(\${~words[1]} __complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  offers=("\${(@)offers//$'\\t'/:}")
  if (($#offers)); then _describe ${name} offers; else _files; fi
}
if [[ $funcstack[1] == _${name} ]]; then _${name} "$@"; else compdef _${name} ${name}; fi`,

  fish: (name) => `function __${name}_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l program $words[1]
    set -e words[1]
    set -l offers ($program __complete -- $words "$current" 2>/dev/null)
    set -q offers[1]; or set offers (__fish_complete_path "$current")
    string join \\n -- $offers
end
complete -c ${name} -f -a '(__${name}_complete)'`,
};

export function addCompletion(program: Command, suggestions: Suggestions): void {
  program
    .command('completion')
    .description("print a shell's completion script")
    .addArgument(new Argument('<shell>').choices(Object.keys(scripts)))
    .action((shell: string) => print(scripts[shell]?.(program.name()) ?? ''));
  program
    .command('__complete', { hidden: true })
    .argument('[words...]')
    .action(async (words: string[]) => {
      for (const { word, about } of await complete(program, words, suggestions))
        print([word, about].flatMap((text) => (text ? oneLine(text) : [])).join('\t'));
    });
  program.command('__manual', { hidden: true }).action(() => print(manualPage(program)));
}
