# Only --allow-all lets the script count its own descriptors in /proc.
RECORD_SECONDS=600
record leak deno run --allow-all tests/kernel/scenarios/leak_script.ts "$DEBUG" "$NVME"
