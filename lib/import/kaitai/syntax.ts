/** Parses Kaitai's expressions, and the references to types that hold them. */

import { type Fail, quote, show } from "../../io/errors.ts";

/** Terms inside one another, where each operator of a chain counts as a level. */
const MAX_DEPTH = 200;

const MAX_LENGTH = 10_000;

/** Such as `header::entry` or `u1[]`. */
export interface TypeName {
  readonly path: readonly string[];
  readonly isList: boolean;
}

export type Syntax =
  | { readonly is: "literal"; readonly value: bigint | number | string | boolean }
  | { readonly is: "name"; readonly name: string }
  | { readonly is: "label"; readonly path: readonly string[] }
  | { readonly is: "list" | "format"; readonly items: readonly Syntax[] }
  | { readonly is: "unary"; readonly operator: string; readonly of: Syntax }
  | { readonly is: "binary"; readonly operator: string; readonly a: Syntax; readonly b: Syntax }
  | { readonly is: "choice"; readonly test: Syntax; readonly a: Syntax; readonly b: Syntax }
  | { readonly is: "member"; readonly of: Syntax; readonly name: string; readonly args: Syntax[] }
  | { readonly is: "index"; readonly of: Syntax; readonly index: Syntax }
  | { readonly is: "cast"; readonly of: Syntax; readonly type: TypeName }
  | { readonly is: "sizeof" | "bitsizeof"; readonly type: TypeName };

/** Such as `entry(3, true)` or `xor(key)`. */
export interface Call {
  readonly path: readonly string[];
  readonly args: readonly Syntax[];
}

/** From the loosest to the tightest. Unlike in C, comparisons are looser than `&`, `^` and `|`. */
const LEVELS = [
  /or\b/y,
  /and\b/y,
  /[=!<>]=|<(?!<)|>(?!>)/y,
  /\|/y,
  /\^/y,
  /&/y,
  /<<|>>/y,
  /[-+]/y,
  /[*/%]/y,
];

/** `not` takes a whole comparison. */
const NOT_LEVEL = 2;

const SPACE = /(?:\s|\\\n)*/y;
const NAME = /[a-z_]\w*/iy;
const FLOAT = /(?:\d[\d_]*\.\d[\d_]*|\.\d+)(?:e[-+]?\d+)?|\d+\.?e[-+]?\d+|\d+\.(?!\s*[a-z_])/iy;
const INTEGER = /\d\w*/y;
const ESCAPE = /\\(?:([0-7]{1,3})|u([\da-fA-F]{4})|([abtnvfre"'\\]))/y;
const CONTROLS: Record<string, string> = {
  a: "\x07",
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
};

/** The value of an integer literal. `010` is none: one YAML parser reads 8, and another 10. */
export function integerOf(written: string): bigint | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|0*\d|[1-9]\d*)$/i
    .exec(written.replace(/(?<!^)_/g, "")) ?? [];
  if (digits === undefined) return undefined;
  return sign === "-" ? -BigInt(digits) : BigInt(digits);
}

export function parseExpression(text: string, fail: Fail): Syntax {
  const parser = new Parser(text, fail);
  return parser.ended(parser.expression());
}

export function parseCall(text: string, fail: Fail): Call {
  const parser = new Parser(text, fail);
  return parser.ended({ path: parser.path(), args: parser.args() });
}

export function parseTypeName(text: string, fail: Fail): TypeName {
  const parser = new Parser(text, fail);
  return parser.ended(parser.typeName());
}

class Parser {
  #at = 0;
  #depth = 0;

  constructor(readonly text: string, readonly fail: Fail) {
    if (text.length > MAX_LENGTH) fail(`an expression has over ${MAX_LENGTH} characters`);
  }

  ended<T>(result: T): T {
    return this.#accept(/$/y) === undefined ? this.#unexpected("an operator") : result;
  }

  expression(): Syntax {
    const depth = this.#deeper();
    let syntax = this.#binary(0);
    if (this.#accept(/\?/y)) {
      const a = this.expression();
      this.#need(/:/y, '":"');
      syntax = { is: "choice", test: syntax, a, b: this.expression() };
    }
    this.#depth = depth;
    return syntax;
  }

  path(): string[] {
    this.#accept(/::/y);
    const path = [this.#need(NAME, "a name")];
    while (this.#accept(/::/y)) path.push(this.#need(NAME, "a name"));
    return path;
  }

  typeName(): TypeName {
    return { path: this.path(), isList: this.#accept(/\[\s*\]/y) !== undefined };
  }

  args(): Syntax[] {
    return this.#accept(/\(/y) ? this.#items(/\)/y, '")"') : [];
  }

  /** Gives the depth to come back to. */
  #deeper(): number {
    if (this.#depth >= MAX_DEPTH) this.fail(`an expression nests over ${MAX_DEPTH} deep`);
    return this.#depth++;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #accept(pattern: RegExp): string | undefined {
    this.#match(SPACE);
    return this.#match(pattern)?.[0];
  }

  #need(pattern: RegExp, wanted: string): string {
    return this.#accept(pattern) ?? this.#unexpected(wanted);
  }

  #unexpected(wanted: string): never {
    const next = /^\w+|^[^]/.exec(this.text.slice(this.#at))?.[0];
    const found = next === undefined ? "ends" : `has ${quote(next)}`;
    return this.fail(`${show(this.text.trim())} ${found} where it needs ${wanted}`);
  }

  #items(closer: RegExp, wanted: string): Syntax[] {
    const items = [];
    while (!this.#accept(closer)) {
      items.push(this.expression());
      if (this.#accept(/,/y)) continue;
      this.#need(closer, `"," or ${wanted}`);
      break;
    }
    return items;
  }

  #binary(level: number): Syntax {
    if (level === LEVELS.length) return this.#unary();
    if (level === NOT_LEVEL && this.#accept(/not\b/y)) {
      this.#deeper();
      return { is: "unary", operator: "not", of: this.#binary(level) };
    }
    const depth = this.#depth;
    let a = this.#binary(level + 1);
    for (let operator; (operator = this.#accept(LEVELS[level]));) {
      this.#deeper();
      a = { is: "binary", operator, a, b: this.#binary(level + 1) };
    }
    this.#depth = depth;
    return a;
  }

  #unary(): Syntax {
    const operator = this.#accept(/[-+~]/y);
    if (!operator) return this.#steps();
    this.#deeper();
    return { is: "unary", operator, of: this.#unary() };
  }

  #steps(): Syntax {
    const depth = this.#depth;
    let of = this.#atom();
    for (let step; (step = this.#accept(/\[|\.\s*as\s*<|\./y));) {
      this.#deeper();
      if (step === "[") {
        of = { is: "index", of, index: this.expression() };
        this.#need(/\]/y, '"]"');
      } else if (step === ".") {
        of = { is: "member", of, name: this.#need(NAME, "a name"), args: this.args() };
      } else of = { is: "cast", of, type: this.#typeInBrackets() };
    }
    this.#depth = depth;
    return of;
  }

  #typeInBrackets(): TypeName {
    const type = this.typeName();
    this.#need(/>/y, '">"');
    return type;
  }

  #atom(): Syntax {
    if (this.#accept(/\(/y)) {
      const inner = this.expression();
      this.#need(/\)/y, '")"');
      return inner;
    }
    if (this.#accept(/\[/y)) return { is: "list", items: this.#items(/\]/y, '"]"') };
    if (this.#accept(/f"/y)) return this.#format();
    const size = this.#accept(/(?:bit)?sizeof\s*</y);
    if (size) return { is: size[0] === "b" ? "bitsizeof" : "sizeof", type: this.#typeInBrackets() };
    const value = this.#number() ?? this.#strings();
    if (value !== undefined) return { is: "literal", value };
    const path = this.path();
    if (path.length > 1) return { is: "label", path };
    const [name] = path;
    const isBoolean = name === "true" || name === "false";
    return isBoolean ? { is: "literal", value: name === "true" } : { is: "name", name };
  }

  #number(): number | bigint | undefined {
    const float = this.#accept(FLOAT);
    if (float) {
      const value = Number(float.replaceAll("_", ""));
      return Number.isFinite(value) ? value : this.fail(`${show(float)} is too large for a float`);
    }
    const digits = this.#accept(INTEGER);
    if (digits === undefined) return undefined;
    return integerOf(digits) ??
      this.fail(`${show(digits)} is no integer such as 10, 0x0a, 0o12 or 0b1010`);
  }

  /** Strings that follow one another are one. */
  #strings(): string | undefined {
    let value;
    for (let mark; (mark = this.#accept(/["']/y));) {
      value = (value ?? "") +
        (mark === '"' ? this.#escaped(/[^"\\]*/y) : this.#match(/[^']*/y)![0]);
      if (this.text[this.#at] !== mark) this.#unexpected("a closing quote");
      this.#at++;
    }
    return value;
  }

  #escaped(plain: RegExp): string {
    let value = this.#match(plain)![0];
    while (this.text[this.#at] === "\\") {
      const [, octal, unit, letter] = this.#match(ESCAPE) ?? this.#unexpected("a known escape");
      const code = octal ? parseInt(octal, 8) : parseInt(unit, 16);
      value += letter ? CONTROLS[letter] ?? letter : String.fromCharCode(code);
      value += this.#match(plain)![0];
    }
    return value;
  }

  #format(): Syntax {
    const items: Syntax[] = [];
    for (;;) {
      const value = this.#escaped(/[^"\\{]*/y);
      if (value !== "") items.push({ is: "literal", value });
      if (this.#need(/["{]/y, "a closing quote") === '"') return { is: "format", items };
      items.push(this.expression());
      this.#need(/\}/y, '"}"');
    }
  }
}
