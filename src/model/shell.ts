// Commands that messages suggest. Each must work as it is typed.

/** Text as one word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export const command = (...words: readonly string[]): string => `\`${words.map(shellWord).join(' ')}\``;

/** Without `-c`, an ordinary user's virsh goes to the session daemon. */
export const virsh = (uri: string, ...words: readonly string[]): string =>
  command('virsh', '-c', uri, ...words);

/** What to do when QEMU's user cannot reach these folders. libvirt does not show which one above them is closed. */
export function openFolders(folders: readonly string[]): string {
  const above = (folder: string): string[] =>
    folder.split('/').flatMap((_, at, parts) => parts.slice(0, at + 1).join('/') || []);
  const chmod = command('sudo', 'chmod', 'o+x', ...new Set(folders.flatMap(above)));
  return `run ${chmod} on the host, or set \`storage\` to a folder that QEMU may enter`;
}

/** A `qq2 apply` with these arguments, for the fleet file that is in use. */
export const applyWith = ({ file }: { readonly file: string }, ...words: readonly string[]): string =>
  command('qq2', ...(/^fleet\.ya?ml$/.test(file) ? [] : ['-f', file]), 'apply', ...words);
