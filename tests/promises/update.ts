/** `deno task snapshot` adds what is new. With `--break` it also drops what no longer holds. */

import { compare, promise, TOPICS } from "./snapshot.ts";

const mayBreak = Deno.args.includes("--break");

for (const topic of Object.keys(TOPICS)) {
  const { now, broken, added } = await compare(topic);
  promise(topic, mayBreak ? now : [...now, ...broken]);
  console.log(
    `${topic}: ${added.length} added, ${broken.length} ${mayBreak ? "dropped" : "broken"}`,
  );
  for (const line of broken) console.log(`  - ${line}`);
  if (broken.length > 0 && !mayBreak) Deno.exitCode = 1;
}
