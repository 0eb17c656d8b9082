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

/** The options that lead a program to this fleet file and this connection, less a password in its URI. */
export function whereFlags({
  file,
  connection,
}: {
  readonly file?: string;
  readonly connection?: string;
}): string[] {
  return [
    ...(file === undefined || /^fleet\.ya?ml$/.test(file) ? [] : ['-f', file]),
    ...(connection ? ['-c', connection.replace(/^([^/]*\/\/[^/:]*):[^/]*@/, '$1@')] : []),
  ];
}

/** A command of qq2, for the fleet file and the connection that are in use. */
export function qq2Command(
  fleet: { readonly file: string; readonly connection?: string },
  ...words: readonly string[]
): string {
  return command('qq2', ...whereFlags(fleet), ...words);
}
