/** A real JSON Schema validator, for the schemas that we print. */

import { Ajv2020 } from "ajv/2020";

/** Compiles a schema, strictly, into a function that lists what is wrong with a JSON text. */
export function validator(schema: string): (json: string) => string[] {
  // Our cases add to an object whose type is stated once, above them.
  const ajv = new Ajv2020({ strictTypes: false, ownProperties: true, code: { optimize: false } });
  const validate = ajv.compile(JSON.parse(schema));
  return (json) =>
    validate(JSON.parse(json))
      ? []
      : validate.errors!.map(({ instancePath, message }) => `${instancePath} ${message}`);
}
