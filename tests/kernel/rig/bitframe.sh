#!/bin/sh
# The CLI with the one permission that devices need. DENO_FLAGS adds others.
exec deno run --allow-ffi $DENO_FLAGS "$PROJECT/cli.ts" "$@"
