/** The responses of a capture, each read with its layout. */

import { NvmeOcpSmartLog } from "../../../layouts/nvme/ocp_smart_log.ts";
import { Inquiry } from "../../../layouts/scsi/inquiry.ts";
import { inspect, type Inspection } from "../../codec/inspect.ts";
import type { FieldRecord } from "../../codec/walker/report.ts";
import type { Capture } from "../../device/capture/capture.ts";
import type { Context, Layout } from "../../layout/descriptor.ts";
import { planOf } from "../../layout/planner.ts";
import { responseLayouts } from "../../device/layouts.ts";
import type { ConformanceFinding } from "../report.ts";
import { type Response, responsesOf } from "../responses.ts";

/** A response that has bytes and a layout. */
export interface Inspected extends Response {
  readonly descriptor: Layout;
  /** The peripheral device type of the drive. */
  readonly deviceType: number;
  readonly bytes: Uint8Array;
  readonly inspection: Inspection<unknown>;
}

/** Reads every response that this release has a layout for. */
export async function inspectAll(capture: Capture): Promise<Inspected[]> {
  const layouts = await responseLayouts();
  const inquiry = capture.responses.get(Inquiry.name);
  const identity = inquiry && "bytes" in inquiry &&
    inspect(Inquiry, inquiry.bytes);
  const deviceType = identity && identity.value?.peripheralDeviceType || 0;
  return responsesOf(capture).flatMap((response) => {
    const { recorded, selectors } = response;
    if (!("bytes" in recorded)) return [];
    const { bytes } = recorded;
    const isOcp = selectors.lid === 0xc0 && !inspect(NvmeOcpSmartLog, bytes).error;
    const descriptor = isOcp ? NvmeOcpSmartLog : layouts.get(response.layout);
    if (!descriptor) return [];
    const context = contextOf(descriptor, { deviceType, ...selectors });
    // Nothing is looked up in a list of zones, whose fields would take hundreds of megabytes.
    const fields = !response.layout.endsWith(".zones");
    const inspection = inspect(descriptor, bytes, { context, fields });
    return [{ ...response, descriptor, deviceType, bytes, inspection }];
  });
}

/** The selectors of a key are named as the context of its layout is. */
function contextOf(layout: Layout, known: Response["selectors"]): Context {
  const { contextDefaults } = planOf(layout);
  const used = Object.entries(known).filter(([name]) => Object.hasOwn(contextDefaults, name));
  return Object.fromEntries(used.filter(([, value]) => Number.isSafeInteger(value))) as Context;
}

/** The field at a path, if the response has it. */
export function fieldOf(response: Inspected | undefined, path: string): FieldRecord | undefined {
  return response?.inspection.fields.find((field) => field.path === path);
}

/** Where a field is, for a finding. */
export function placeOf(field: FieldRecord): Pick<ConformanceFinding, "field" | "byte" | "bit"> {
  const { path, offset, bit, bits, bitOrder } = field;
  const whole = bit === 0 && bits % 8 === 0;
  return { field: path, byte: offset, bit: whole ? null : bitOrder === "msb" ? 7 - bit : bit };
}
