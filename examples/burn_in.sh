#!/bin/sh
# Proves that a workload did a drive no harm, and keeps the evidence in a folder:
#
#   examples/burn_in.sh /dev/nvme0n1 results fio --name=burn --filename=/dev/nvme0n1 --readonly \
#     --rw=randread --time_based --runtime=8h
#
# It exits as bitframe does: 0 for a pass, 1 if the drive failed, more if something went untested.
set -eu

if [ $# -lt 3 ]; then
  echo "Usage: $0 DRIVE FOLDER COMMAND..." >&2
  exit 2
fi
drive=$1 folder=$2
shift 2
mkdir -p "$folder"

bitframe capture "$drive" -o "$folder/before.json"
bitframe check "$folder/before.json"

workload=0
"$@" || workload=$?

bitframe capture "$drive" -o "$folder/after.json"
verdict=0
judge() {
  code=0
  bitframe "$@" || code=$?
  # A failure is never hidden by what could not be tested.
  if [ "$code" -ne 0 ] && [ "$verdict" -ne 1 ]; then verdict=$code; fi
}
judge check "$folder/after.json" --format junit >"$folder/check.xml"
judge diff "$folder/before.json" "$folder/after.json"

if [ "$workload" -ne 0 ] && [ "$verdict" -eq 0 ]; then
  echo "The workload ended with $workload, so the burn-in proves nothing" >&2
  exit 4
fi
exit "$verdict"
