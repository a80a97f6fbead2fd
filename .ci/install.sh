#!/usr/bin/env bash
# Installs the package as its users do, in empty folders outside the checkout, and uses it.
# It needs git and MiniZinc.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
tools=$root/node_modules/.bin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false

new_project() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  echo '{ "private": true, "type": "module" }' >package.json
}

# Packs a definition, calls the pack from another one, then type-checks and runs the result.
use_package() {
  new_project "$1"
  npm install "$2"
  cp "$root"/examples/pack/consumer/{banquet.adl,main.ts} .
  npx --no adlc pack "$root/examples/pack/seating-rules.adl" --name seating-rules -o pack
  "$tools/publint" --strict pack
  npm install "./$(npm pack --silent ./pack)"
  npx --no adlc build banquet.adl -o generated
  "$tools/tsc" --strict --target es2022 --module nodenext --outDir out main.ts
  "$tools/tsc" --strict --target es2022 --module esnext --moduleResolution bundler --noEmit main.ts
  node out/main.js | grep '^1 2 1 3: mingled$'
  npx --no adlc minizinc banquet.adl -o "a solver"
  echo 'include "adl.mzn"; array[1..1, 1..3] of var 1..3: x; constraint banquet(x, 3);' >model.mzn
  test "$(minizinc --solver "a solver/adlc.msc" -a model.mzn | grep -c '^-----')" = 6
}

# A repository of its own holds the working tree, committed or not, and nothing that is built.
mkdir "$scratch/repository"
tar -C "$root" --exclude=.git --exclude=node_modules --exclude=dist -cf - . |
  tar -C "$scratch/repository" --no-same-owner -xf -
git -C "$scratch/repository" init --quiet
git -C "$scratch/repository" add --all
git -C "$scratch/repository" -c user.name=ci -c user.email=ci@example.invalid commit --quiet -m Snapshot

cd "$root"
npm pack --silent --pack-destination "$scratch"
tarball=$(echo "$scratch"/adl-compiler-*.tgz)
"$tools/publint" --strict "$tarball"

use_package from-git "git+file://$scratch/repository"
use_package from-tarball "$tarball"

# A standalone pack, which here calls another pack and the catalog, needs nothing else.
npx --no adlc pack banquet.adl --standalone --name banquet -o "$scratch/banquet"
"$tools/publint" --strict "$scratch/banquet"
new_project standalone
npm install "./$(npm pack --silent "$scratch/banquet")"
test "$(ls node_modules)" = banquet
cat >main.ts <<'TS'
import { banquet, Model } from "banquet";
const model = new Model();
model.post(banquet([{ seats: model.intVars(3, 1, 3) }], 3));
console.log(`${model.count().count} seatings`);
TS
"$tools/tsc" --strict --target es2022 --module nodenext main.ts
node main.js | grep '^6 seatings$'
