/** Assertions on types. Each gives the paths at fault, so that tsc's message names them. */

export declare function none<_Paths extends never>(): void;

type IsAny<T> = 0 extends 1 & T ? true : false;
type Key = string | number;

/** Nothing, if the two types are identical. */
export type Unless<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2)
  ? never
  : "the types differ";

/** The paths into a value at which it is `any` or `unknown`. */
export type Anys<T, Path extends string> = unknown extends T ? Path
  : T extends Uint8Array ? never
  : T extends readonly (infer Element)[] ? Anys<Element, `${Path}[]`>
  : T extends object ? { [K in keyof T & Key]: Anys<T[K], `${Path}.${K}`> }[keyof T & Key]
  : never;

/** The paths at which a declared type is not the literal one. `"Names"` stands for any table. */
export type Differences<Declared, Literal, Path extends string> = IsAny<Declared> extends true
  ? Path
  : Literal extends "Names" ? never
  : Literal extends readonly unknown[] | Key | boolean
    ? ([Unless<Declared, Literal>] extends [never] ? never : Path)
  : {
    [K in keyof Literal & Key]: K extends keyof Declared
      ? Differences<Declared[K], Literal[K], `${Path}.${K}`>
      : `${Path}.${K}`;
  }[keyof Literal & Key];
