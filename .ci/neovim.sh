#!/usr/bin/env bash
# Drives the built language server from a headless Neovim, set up as docs/editors.md says.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

echo '{ "private": true }' >package.json
mkdir -p node_modules/.bin
printf '#!/usr/bin/env bash\nexec node %q "$@"\n' "$root/dist/src/cli/main.js" >node_modules/.bin/adlc
chmod +x node_modules/.bin/adlc
sed -n '/^```lua$/,/^```$/{/^```/!p}' "$root/docs/editors.md" >init.lua
cp "$root/.ci/neovim.lua" test.lua

export XDG_CACHE_HOME=$scratch XDG_STATE_HOME=$scratch XDG_DATA_HOME=$scratch
nvim --version | sed -n 1p
timeout 300 nvim --headless -n -i NONE --cmd 'let g:do_filetype_lua = 1' -u init.lua \
  -c 'luafile test.lua' -c 'cquit' </dev/null
