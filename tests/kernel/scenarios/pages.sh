# Log, mode and diagnostic pages, against sg_logs, sg_modes, sdparm and sg_ses.
export DENO_FLAGS="--allow-read --allow-write"
record capture bitframe capture "$DEBUG" -o /tmp/pages.json
targets="$DEBUG $DISK $CDROM $SATA /tmp/pages.json"

record log bitframe log --all $targets
record log-unlisted bitframe log --page ssm "$(block_node "$DEBUG")"
record mode bitframe mode $targets
record mode-six bitframe mode --six $targets
record mode-changeable bitframe mode --page ca --control changeable "$DEBUG" /tmp/pages.json
record mode-unlisted bitframe mode --page 0x2b "$DEBUG" "$DISK" "$SATA"
record enclosure bitframe enclosure --page cf "$DEBUG" "$DISK" "$CDROM" "$SATA"

record sg_logs sg_logs -aa "$DEBUG"
record sdparm-sas sdparm --all --transport=sas "$DEBUG"
record sg_modes-changeable sg_modes --llbaa --page=8 --control=1 --raw "$DEBUG"

peers() {
  record "sdparm-$1" sdparm --all "$2"
  record "sg_modes-$1" sg_modes --llbaa -aa --raw "$2"
  record "sg_modes-six-$1" sg_modes --six -aa --maxlen=255 --raw "$2"
  record "sg_logs-$1" sg_logs "$2"
  record "sg_ses-$1" sg_ses --page=cf "$2"
}
peers debug "$DEBUG"
peers disk "$DISK"
peers cdrom "$CDROM"
peers sata "$SATA"

scsi_debug ptype=1
record mode-tape bitframe mode "$DEBUG"
peers tape "$DEBUG"
