import { assertEquals } from "@std/assert";
import { cli, scratch } from "../support/cli.ts";
import { lacks, peer } from "../support/corpus.ts";

/** What is typed, and what the line is after one Tab. */
const COMPLETIONS = {
  "inq": "inquiry",
  "--vers": "--version",
  "inquiry --expl": "inquiry --explain",
  "inquiry my": "inquiry my\\ dump.bin",
  "inquiry x --bigint s": "inquiry x --bigint string",
  "inquiry x --bigint=s": "inquiry x --bigint=string",
  "inquiry x --pag": "inquiry x --pag",
  "log x --page tem": "log x --page temp",
  "log x --layout pa": "log x --layout page.json",
  "decode scsi.inqu": "decode scsi.inquiry",
  "decode pa": "decode page.json",
  "decode scsi.inquiry my": "decode scsi.inquiry my\\ dump.bin",
  "capture x -o pa": "capture x -o page.json",
  "completion z": "completion zsh",
  "completion my": "completion my",
};

/** Types each line and a Tab into an interactive shell, on a terminal that zsh provides. */
const TYPIST = String.raw`
  zmodload zsh/zpty
  cd $1
  zpty shell $2
  zpty -w shell "$3"
  zpty -w shell 'bitframe() { printf "%q " "$@" >>typed; echo >>typed; echo RAN-$((1+1)); }'
  for line in $@[4,-1]; do
    zpty -w shell "bitframe $line"$'\t'
    zpty -r shell _screen '*RAN-2*'
  done
  zpty -d shell
  cat typed
`;

const SHELLS = [
  ["bash", "bash --norc -i", "source _bitframe"],
  ["zsh", "zsh -fi", "autoload compinit; compinit -u -D; source _bitframe"],
  ["zsh", "zsh -fi", "fpath=($PWD $fpath); autoload compinit; compinit -u -D"],
];

for (const [shell, start, setUp] of SHELLS) {
  Deno.test(
    `Tab completes in ${shell}: ${setUp}`,
    { ignore: lacks(shell, "zsh", "timeout") },
    async () => {
      const { stdout: _bitframe } = await cli(["completion", shell], { permissions: [] });
      using files = scratch({ _bitframe, "my dump.bin": "", "page.json": "" });
      const lines = Object.keys(COMPLETIONS);
      const command = `TERM=xterm HISTFILE=/dev/null ${start}`;
      const { stdout } = await peer("timeout", [
        "60",
        "zsh",
        "-fc",
        TYPIST,
        "zsh",
        files.folder,
        command,
        setUp,
        ...lines,
      ]);
      assertEquals(
        stdout.split("\n", lines.length).map((line) => line.trim()),
        Object.values(COMPLETIONS),
      );
    },
  );
}
