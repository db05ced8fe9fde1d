#!/usr/bin/env bash
# Installs llrcv outside the checkout, from the tarball and from the last commit, and uses each as a user would.
# The argument is the tarball. Without one, it is packed here.
set -euo pipefail
checkout=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset LLRCV_HOME

if [ $# -gt 0 ]; then cp "$1" "$scratch"; else npm pack --silent --pack-destination "$scratch" >/dev/null; fi

# npm 12 needs a newer Node than llrcv does.
npm install --silent --no-audit --no-fund --ignore-scripts --prefix "$scratch/tools" npm@12 "node-linux-$(node -p process.arch)@24"
npm12() {
  PATH=$scratch/tools/node_modules/.bin:$PATH npm "$@"
}
[[ $(npm12 --version) == 12.* ]]

# Runs its arguments in a new project, and uses what they have installed.
try() {
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "type": "module" }' >package.json
  "$@" --prefer-offline --loglevel=error --no-audit --no-fund

  npx --no llrcv simulate --out ranges --points 200 --from 2025-01 --to 2025-02
  npx --no llrcv solve ranges >solved.txt
  npx --no llrcv report ranges --out report.html
  grep -q '^@observablehq/plot ' report.html
  grep -q '^@aws-sdk/client-s3 ' node_modules/llrcv/THIRD-PARTY-NOTICES
  echo "Works after: $*"
}

try npm12 install --allow-git=root "git+file://$checkout"
try npm install "$scratch"/llrcv-*.tgz

# Both hold the same files, so the slow checks are made once.
npx --no llrcv local ranges --once >served.txt
diff <(grep '^Method window: [1-9]' solved.txt || echo 'solve found nothing') <(grep '^Method' served.txt)

cat >typed.ts <<'TS'
import { Analysis, loadModel, type Solution } from 'llrcv';
import type { LlrcvProps } from 'llrcv/cdk';
export const solutions: Solution[] = new Analysis([], loadModel()).solve('pair').solutions;
// @ts-expect-error: this fails only if the types are really there.
export const props: LlrcvProps = { concurrency: 'many' };
TS
"$checkout/node_modules/.bin/tsc" --noEmit --strict --skipLibCheck --module nodenext typed.ts
