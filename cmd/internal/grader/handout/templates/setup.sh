#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder's image.
set -euo pipefail

root=${AUTOGRADER_ROOT:-/autograder}
go_url=${LETSBUILD_GO_URL:-https://go.dev/dl/go1.26.8.linux-amd64.tar.gz}
go_sha256=${LETSBUILD_GO_SHA256:-d0f743b33e8d8945e6b1f432edd15785c70507121d6e2a723b21285eddf8b57b}

work=$root/letsbuild
mkdir -p "$work/bin" "$work/empty"
export GOTOOLCHAIN=local GOCACHE=$work/cache GOPATH=$work/gopath

if [[ $(go version 2>/dev/null) =~ go1\.([0-9]+) ]] && ((BASH_REMATCH[1] >= 26)); then
	goroot=$(go env GOROOT)
else
	if ! command -v curl >/dev/null; then
		apt-get update
		apt-get install -y --no-install-recommends ca-certificates curl
	fi
	curl --fail --silent --show-error --location --retry 3 --output "$work/go.tar.gz" "$go_url"
	if ! echo "$go_sha256  $work/go.tar.gz" | sha256sum --check --status; then
		echo "setup.sh: $go_url does not have the SHA-256 $go_sha256" >&2
		exit 1
	fi
	tar -C "$work" -xzf "$work/go.tar.gz"
	rm "$work/go.tar.gz"
	goroot=$work/go
fi
ln -sf "$goroot/bin/go" "$work/bin/go"
export PATH=$work/bin:$PATH

# Grading nothing still tests the book's solutions. That fills the build cache,
# and shows a broken private test now and not when a student submits.
chmod +x "$root/source/letsbuild"
"$root/source/letsbuild" grade "$work/empty" --out "$work/results" --assignment "$root/source/assignment.yaml" \
	--jobs 1 --gradescope "$work/empty.json" >/dev/null
echo "The autograder is ready. Set the assignment's points to {{.Total}}."
