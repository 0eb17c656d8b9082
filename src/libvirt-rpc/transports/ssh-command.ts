// The command line of ssh, and the script that it runs on the host.
import type { Target } from '../uri.js';
import { type Access, socketNames } from './link.js';

const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;
const settings = (...lines: string[]): string[] => lines.flatMap((line) => ['-o', line]);

/** The options with which ssh logs in to a target's host. They go before `--` and the host. */
export function sshOptions({ port, user, keyfile, knownHosts, verify, mayPrompt }: Target): string[] {
  // A key that nobody checked must not be remembered as a good one.
  const keysFile = verify === 'ignore' ? '/dev/null' : knownHosts?.replaceAll('%', '%%');
  return [
    ...(port ? ['-p', String(port)] : []),
    ...(user ? ['-l', user] : []),
    ...(keyfile ? ['-i', keyfile] : []),
    ...(keysFile ? settings(`UserKnownHostsFile="${keysFile}"`) : []),
    ...(verify === 'ignore' ? settings('StrictHostKeyChecking=no', 'LogLevel=ERROR') : []),
    ...(verify === 'auto' ? settings('StrictHostKeyChecking=accept-new') : []),
    ...(mayPrompt ? [] : settings('BatchMode=yes')),
  ];
}

function netcatScript(target: Target, access: Access): string {
  const netcat = quote(target.netcat ?? 'nc');
  const folder = target.session ? '"${XDG_RUNTIME_DIR:-$HOME/.cache}"' : '/var/run';
  const sockets = target.socket
    ? [quote(target.socket)]
    : socketNames(target, access).map((name) => `${folder}/libvirt/${name}`);
  return [
    `for s in ${sockets.join(' ')}; do test -S "$s" && break; done`,
    // Where netcat has -q, it needs it to end with its input.
    `case $(${netcat} -h 2>&1) in *"-q "*) q=-q0;; *) q=;; esac`,
    `exec ${netcat} $q -U "$s"`,
  ].join('; ');
}

export function proxyScript(target: Target, access: Access): string {
  const helper = `exec virt-ssh-helper ${access === 'read' ? '-r ' : ''}${quote(target.name)}`;
  if (target.proxy === 'native') return helper;
  const netcat = netcatScript(target, access);
  return target.proxy === 'netcat' ? netcat : `command -v virt-ssh-helper >/dev/null && ${helper}; ${netcat}`;
}

export function sshArguments(target: Target, script: string): string[] {
  return [
    ...sshOptions(target),
    // Whatever ~/.ssh/config sets up for logins, this is a bare pipe. It may use a control master, but
    // must not become one, since it ends with qq2.
    ...['-T', '-a', '-x', '-e', 'none'],
    ...settings('ClearAllForwardings=yes', 'PermitLocalCommand=no', 'RemoteCommand=none', 'ControlMaster=no'),
    '--',
    target.host ?? '',
    // The login shell could be any.
    `sh -c ${quote(script)}`,
  ];
}
