#!/usr/bin/env bash
# Rewrites the files that follow from the code: each PublicAPI.Unshipped.txt, and config/gpident.schema.json.
set -euo pipefail
cd "$(dirname "$0")/.."

for list in src/*/PublicAPI.Unshipped.txt; do
  echo '#nullable enable' >"$list"
done

# With the lists empty, the analyzer names each public symbol that has not shipped, in the lists' own spelling.
log=$(DOTNET_CLI_UI_LANGUAGE=en dotnet build src/Cli --tl:off --verbosity quiet -p:TreatWarningsAsErrors=false) || { echo "$log"; exit 1; }
for list in src/*/PublicAPI.Unshipped.txt; do
  project=$(basename "$(dirname "$list")")
  sed -n "s|.*RS0016: Symbol '\(.*\)' is not part of.*[/\\]$project\.csproj\]\$|\1|p" <<<"$log" | LC_ALL=C sort -u >>"$list"
done

dotnet run --project src/Cli --no-build -- schema --out config/gpident.schema.json
grep -v RS0016 <<<"$log" | grep ': warning ' | sort -u || true
