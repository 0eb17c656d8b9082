#!/bin/sh
# install-qq2.sh FOLDER: builds qq2 from QQ2_GIT_URL, at QQ2_GIT_REF if that is set, as FOLDER/qq2.
set -eu
folder=${1:?name the folder to install qq2 in}
source=$(mktemp -d)
trap 'rm -rf "$source"' EXIT

git clone --quiet -- "${QQ2_GIT_URL:?set it to the git URL of qq2}" "$source"
git -C "$source" checkout --quiet "${QQ2_GIT_REF:-HEAD}"
(cd "$source" && npm ci --ignore-scripts --no-audit --no-fund && npm run build)
install -D "$source/dist/qq2.cjs" "$folder/qq2.cjs"
ln -sf qq2.cjs "$folder/qq2"
