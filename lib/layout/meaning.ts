/** Plans what a field means: its role, the fact that it states, and how a list is matched. */

import { type Fail, quote, show } from "../io/errors.ts";
import type { FieldValues, History, Role, RoleChoice, Statement } from "./descriptor.ts";
import type { Modifier } from "./feature.ts";
import { keyedMembers, type Meaning, type Member, type Node } from "./plan.ts";
import { failAt, type Site } from "./site.ts";
import { ANY, BOOLEAN, checkKeys, isRecord, NAMES, type Rule, type Spec, STRING } from "./spec.ts";
import { suggest } from "./suggest.ts";

/** The roles that a value can choose. Redaction must not depend on bytes that may be damaged. */
export const CHOOSABLE_ROLES = [
  "fixed",
  "lifetime",
  "remaining",
  "errors",
  "recentErrors",
  "reserve",
  "reading",
] as const;
const ROLES: readonly Role[] = [...CHOOSABLE_ROLES, "identifier", "private"];

const isLiteral = (value: unknown) =>
  Number.isSafeInteger(value) || typeof value === "string" || typeof value === "boolean";
const isName = (value: unknown) => typeof value === "string" && value !== "";

const NAME: Rule = ["a string", isName];
const LITERALS: Rule = [
  "a list of integers, strings or booleans",
  (value) => Array.isArray(value) && value.every(isLiteral),
];
const FIELD_VALUES: Rule = [
  "an object of fields and their values, such as { code: 0 }",
  (value) =>
    isRecord(value) && Object.keys(value).length > 0 && Object.values(value).every(isLiteral),
];

const CHOICE: Record<string, Rule> = {
  by: NAME,
  else: [
    CHOOSABLE_ROLES.map(quote).join(" or "),
    (value) => CHOOSABLE_ROLES.some((role) => role === value),
  ],
  ...Object.fromEntries(CHOOSABLE_ROLES.map((role) => [role, LITERALS])),
};
const HISTORY: Record<string, Rule> = {
  unused: FIELD_VALUES,
  header: FIELD_VALUES,
  keeps: ["a positive integer", (value) => Number.isSafeInteger(value) && (value as number) > 0],
  countedBy: NAME,
};
const STATEMENT: Record<string, Rule> = {
  fact: NAME,
  where: FIELD_VALUES,
  unless: FIELD_VALUES,
  slot: NAME,
  plus: ["an integer", Number.isSafeInteger],
  except: LITERALS,
  primary: ["true or false", (value) => typeof value === "boolean"],
  excuse: NAME,
};

export const NO_MEANING: Meaning = {};

/** The keys that name other fields are checked once those are known. */
export const MEANING: Modifier = {
  keys: () => ({
    all: { unit: STRING, title: STRING, role: ANY, states: ANY, since: ANY },
    integers: { names: NAMES },
    computed: { names: NAMES },
    text: { freeText: BOOLEAN },
    array: { key: ANY, set: BOOLEAN, history: ANY },
  }),
  excludes: [["set", "key"], ["set", "history"]],
  before(field) {
    const { role } = field.spec;
    if (role !== undefined) field.inner = { ...field.inner, role };
  },
  after({ spec, site, member }) {
    member.names = spec.names;
    member.unit = spec.unit;
    member.title = spec.title;
    // A partial plan only decodes, and a meaning may look into every case.
    if (!site.survey.defersCases) member.meaning = meaningOf(spec, member.node, site);
  },
};

function meaningOf(spec: Spec, node: Node, site: Site): Meaning {
  const role = spec.role === undefined ? site.role : checkRole(spec.role, node, site);
  const meaning: Meaning = {
    ...role !== undefined && { role },
    ...spec.states !== undefined && { states: statementOf(spec.states, node, site) },
    ...spec.since !== undefined && { since: versionOf(spec.since, site) },
    ...spec.kind === "text" && spec.freeText && { freeText: true },
    ...spec.kind === "array" && matchingOf(spec, node, failAt(site)),
  };
  return Object.keys(meaning).length === 0 ? NO_MEANING : meaning;
}

function checkRole(role: unknown, node: Node, site: Site): Role | RoleChoice {
  const fail = failAt(site);
  if (!isRecord(role)) {
    return ROLES.find((known) => known === role) ??
      fail(`"role" is ${show(role)}. ${suggest(String(role), ROLES, `Use ${ROLES.join(", ")}`)}`);
  }
  checkKeys(role, CHOICE, "a role", fail);
  const choice = role as RoleChoice;
  if (choice.else === undefined) fail('the role has no "else". Add the role for all other values');
  const values = CHOOSABLE_ROLES.flatMap((name) => choice[name] ?? []);
  const twice = values.find((value, index) => values.indexOf(value) !== index);
  if (twice !== undefined) fail(`the value ${show(twice)} has two roles. Keep one`);
  if (choice.by !== undefined) {
    const earlier = site.scope?.owning(choice.by)?.keys.get(choice.by) ?? [];
    const candidates = [...fieldsInside(node), ...earlier];
    checkField("by", choice.by, values, candidates, fail, site.scope?.visible());
  } else if (!values.every((value) => canHold(elementOf(node), value))) {
    fail('the role lists values that this field cannot have. Correct them, or add "by"');
  }
  return choice;
}

function statementOf(states: unknown, node: Node, site: Site): Statement {
  const fail = failAt(site);
  const written = isName(states) ? { fact: states } : states;
  if (!isRecord(written) || written.fact === undefined) {
    return fail(`"states" is ${show(states)}. Make it the name of a fact, or { fact: "…" }`);
  }
  checkKeys(written, STATEMENT, "a statement", fail);
  if (["struct", "array", "switch"].includes(node.type)) {
    fail('"states" is for a single value. Move it to the field that has the value');
  }
  const statement = written as unknown as Statement;
  checkNeighbours("where", statement.where, site);
  checkNeighbours("unless", statement.unless, site);
  if (statement.slot !== undefined) checkNeighbours("slot", { [statement.slot]: 1 }, site);
  return statement;
}

function versionOf(since: unknown, site: Site): Meaning["since"] {
  const versions = isRecord(since) ? Object.values(since) : [];
  if (versions.length === 0 || !versions.every(Number.isSafeInteger)) {
    failAt(site)(`"since" is ${show(since)}. Name a field and a number, such as { version: 2 }`);
  }
  checkNeighbours("since", since as FieldValues, site);
  return since as Meaning["since"];
}

/** Holds `values` against the other fields of the object, once all of them are known. */
function checkNeighbours(key: string, values: FieldValues | undefined, site: Site): void {
  const { scope, survey } = site;
  const check = () => {
    for (const [name, value] of Object.entries(values ?? {})) {
      if (key !== "since" && survey.contextDefaults.has(name)) continue;
      checkField(key, name, [value], [...scope?.keys.values() ?? []].flat(), failAt(site));
    }
  };
  if (scope) scope.onClose.push(check);
  else check();
}

function matchingOf({ key, set, history }: Spec & { kind: "array" }, node: Node, fail: Fail) {
  const fields = fieldsInside(node);
  if (key !== undefined) {
    if (!Array.isArray(key) || key.length === 0 || !key.every(isName)) {
      fail(`"key" is ${show(key)}. Make it a list of the element's fields, such as ["id"]`);
    }
    for (const name of key) checkField("key", name, [], fields, fail);
  }
  return {
    ...key && { key },
    ...set && { set },
    ...history !== undefined && { history: historyOf(history, fields, fail) },
  };
}

function historyOf(written: unknown, fields: readonly Member[], fail: Fail): History {
  if (written === true) return {};
  if (!isRecord(written)) return fail(`"history" is ${show(written)}. Make it true, or an object`);
  checkKeys(written, HISTORY, "a history", fail);
  const history: History = written;
  for (const marks of ["unused", "header"] as const) {
    for (const [name, value] of Object.entries(history[marks] ?? {})) {
      checkField(marks, name, [value], fields, fail);
    }
  }
  return history;
}

/** Fails unless one of `fields` has this name, is a single value, and can have all the `values`. */
function checkField(
  key: string,
  name: string,
  values: readonly unknown[],
  fields: readonly Member[],
  fail: Fail,
  alsoInSight: readonly string[] = [],
): void {
  const nodes = fields.filter((field) => field.name === name).map(({ node }) => node);
  const named = `${quote(key)} names ${quote(name)}`;
  if (nodes.length === 0) {
    const names = [...fields.map((field) => field.name), ...alsoInSight];
    fail(`${named}, which is no field here. ${suggest(name, names, "Name one with a value")}`);
  }
  if (nodes.every(({ type }) => type === "struct" || type === "array")) {
    fail(`${named}, which is not a single value. Name one that is`);
  }
  const stray = values.find((value) => !nodes.some((node) => canHold(node, value)));
  if (stray !== undefined) fail(`${named}, which cannot be ${show(stray)}. Correct the value`);
}

function canHold(node: Node, value: unknown): boolean {
  if (node.type === "text") return typeof value === "string";
  if (node.type === "int" || node.type === "computed") {
    return node.as === "boolean" ? typeof value === "boolean" : typeof value === "number";
  }
  return (node.type === "integer" || node.type === "varint") && typeof value === "number";
}

function elementOf(node: Node): Node {
  return node.type === "array" ? elementOf(node.element.node) : node;
}

/** The fields of a struct, or of the elements of a list. */
function fieldsInside(node: Node): Member[] {
  const inner = elementOf(node);
  return inner.type === "struct" ? keyedMembers(inner.members) : [];
}
