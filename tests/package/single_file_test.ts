/** The steps that build the single file. `install_test.ts` tries what they give. */

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { calledBy, withEager } from "../../scripts/single_file/eager.ts";
import { linked } from "../../scripts/single_file/link.ts";
import { scratch } from "../support/cli.ts";

const evaluate = (source) => import(`data:text/javascript,${encodeURIComponent(source)}`);

function linkedFrom(chunks) {
  using files = scratch(chunks);
  return linked(files.path("main.js"));
}

Deno.test("a chunk runs once, when its export is first used, and an unused one never", async () => {
  const { result } = await evaluate(linkedFrom({
    "main.js": `import{l as log}from"./log.js";import{a}from"./a.js";import{b}from"./b.js";
      log.push("main");const result=[a+a,log];export{result};`,
    "log.js": "var l=[];export{l};",
    "a.js": 'import{l}from"./log.js";l.push("a");var x=21;export{x as a};',
    "b.js": 'import{l}from"./log.js";l.push("b");var b=0;export{b};',
  }));
  assertEquals(result, [42, ["main", "a"]]);
});

Deno.test("an import is found wherever it is a variable, and nowhere else", async () => {
  const { result } = await evaluate(linkedFrom({
    "main.js": `import{a as k,b as C}from"./a.js";
      k:for(;;)break k;
      const result=[{k},{k:1}.k,{[k]:2},new C().n,(await import("./again.js")).z];export{result};`,
    "a.js": 'var a="key",b=class{n=3};export{a,b};',
    "again.js": 'import{a}from"./a.js";export{a as z};',
  }));
  assertEquals(result, [{ k: "key" }, 1, { key: 2 }, 3, "key"]);
});

Deno.test("a static import of the host's module is refused, as every command would load it", () => {
  const main = 'import{a}from"./a.js";a();';
  const a = 'import{inflateSync as a}from"node:zlib";export{a};';
  assertThrows(
    () => linkedFrom({ "main.js": main, "a.js": a }),
    Error,
    '"node:zlib". Use import()',
  );
});

Deno.test("the functions that a command calls are put in parentheses, and do the same", async () => {
  const source = `const outer=function(){
      const early=hoisted();
      function hoisted(){return 1}
      const object={*method(){yield 2},get getter(){return 3},idle(){return 0}};
      class Class{method(){return 4}}
      const arrow=async(n)=>n,unused=()=>0;
      return[early,...object.method(),object.getter,new Class().method(),arrow(5)]
    };
    export const result=await Promise.all(outer());`;
  using files = scratch();
  const eager = withEager(source, calledBy(source, "", files.folder));
  assertEquals((await evaluate(eager)).result, [1, 2, 3, 4, 5]);
  for (const piece of ["var hoisted=(function", "method:(function*", "arrow=(async(n)=>n)"]) {
    assertStringIncludes(eager, piece);
  }
  for (const untouched of ["idle(){return 0}", "unused=()=>0"]) {
    assertStringIncludes(eager, untouched);
  }
});
