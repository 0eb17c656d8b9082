// The guest's half of a copy. It keeps to POSIX sh, and to the options that GNU and BusyBox share.
import { Exit } from '../../../model/errors.js';
import { shellWord } from '../../../model/shell.js';

const prelude = `
umask 022
unset CDPATH TAR_OPTIONS
cd 2>/dev/null || cd /
fail() { printf '%s\\n' "$2" >&2; exit "$1"; }
denied() { fail ${Exit.fileAccess} "$(id -un) may not $1; use a folder that is open to it, such as /tmp, or name another account with -l"; }
need_tar() { command -v tar >/dev/null || fail ${Exit.missingProgram} 'tar is not installed in the guest; install it there'; }
missing() {
  above=$1
  while above=\${above%/*}; [ ! -e "$above/" ]; do :; done
  [ -x "$above/" ] || denied "enter $above"
  fail ${Exit.fileAccess} "$2"
}`;

/** Stands before the output, since a shell's start-up files may print too. A file's mode follows it. */
export const marker = 'qq2-copy:';

/** Prints the marker's line, and then a file's content or an archive of a folder's. */
export const sendingScript = (path: string): string => `${prelude}
from=${shellWord(path)}
[ -e "$from" ] || missing "$from" "$from does not exist"
[ -r "$from" ] || denied "read $from"
if [ -d "$from" ]; then
  need_tar
  cd -P "$from" || exit ${Exit.fileAccess}
  echo ${marker}folder
  # To GNU tar alone, 1 means that a file changed meanwhile, as logs do.
  tar -cf - . || { [ $? = 1 ] && tar --version 2>&1 | grep -q GNU; } || exit ${Exit.fileAccess}
elif [ -f "$from" ]; then
  # tar would find the files of /proc empty.
  mode=$(stat -Lc %a "$from") && echo "${marker}$mode" && cat "$from" || exit ${Exit.fileAccess}
else
  fail ${Exit.wrongFileType} "$from is neither a file nor a folder"
fi`;

/** The archive's two top entries. tar accepts an archive that was cut between entries, so the last vouches for it. */
export const members = { copy: 'copy', last: 'whole' } as const;

/** Unpacks its input beside the destination, and then moves it there by the rules of place.ts. */
export const receivingScript = (path: string, name: string): string => `${prelude}
to=${shellWord(path)} name=${shellWord(name)}
is_folder() { [ -d "$1" ] && [ ! -L "$1" ]; }
each() {
  if is_folder "$2" && is_folder "$3"; then
    for one in "$2"/* "$2"/.[!.]* "$2"/..?*; do
      if [ -e "$one" ] || [ -L "$one" ]; then each "$1" "$one" "$3/\${one##*/}"; fi
    done
  else
    "$@"
  fi
}
check() {
  [ -w "\${2%/*}/" ] || denied "write in \${2%/*}/"
  [ -e "$2" ] || [ -L "$2" ] || return 0
  if is_folder "$1"; then fail ${Exit.wrongFileType} "$2 is not a folder; remove it, or copy to another name"; fi
  [ -f "$2" ] || [ -L "$2" ] || fail ${Exit.wrongFileType} "$2 is not a file; remove it, or copy to another name"
}
move() {
  if [ -L "$2" ]; then
    # mv would follow a link to a folder.
    if [ -d "$2" ]; then rm -f "$2"; fi
  elif [ -f "$2" ] && [ ! -L "$1" ]; then
    both=$(stat -c '%u:%g 0%a' "$1" "$2") || exit
    set -- "$1" "$2" $both
    [ "$3" = "$5" ] || chown "$5" "$1" 2>/dev/null || chgrp "\${5#*:}" "$1" 2>/dev/null
    [ "$4" = "$6" ] || chmod "$(printf %o $(($6 & 0777 | $4 & 0111 & $6 >> 2)))" "$1"
  fi
  mv -f "$1" "$2" || exit ${Exit.fileAccess}
}

need_tar
if [ -d "$to" ]; then
  to=\${to%/.}/$name
elif [ -L "$to" ] && [ -e "$to" ]; then
  # The dot keeps the newlines that a name may end with.
  to=$(readlink -f "$to" && echo .) || exit
  to=\${to%??}
fi
if is_folder "$to"; then near=$to/; else near=\${to%/*}/; fi
[ -d "$near" ] || missing "$near" "there is no folder $near; make it first"
[ -w "$near" ] || denied "write in $near"
stage=$(mktemp -d "$near.qq2-cp.XXXXXX") || exit ${Exit.fileAccess}
trap 'rm -rf "$stage"' EXIT
trap 'exit 1' HUP INT PIPE TERM
(cd -P "$stage" && tar -xmof -) && [ -e "$stage/${members.last}" ] || exit ${Exit.fileAccess}
each check "$stage/${members.copy}" "$to"
each move "$stage/${members.copy}" "$to"`;
