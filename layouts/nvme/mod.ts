/** The layouts of NVMe responses. */

export { NvmeErrorLog } from "./error_log.ts";
export { NvmeFwLog } from "./fw_log.ts";
export { NvmeIdCtrl } from "./id_ctrl.ts";
export { NvmeIdNs } from "./id_ns.ts";
export { NvmeSelfTestLog } from "./self_test_log.ts";
export { NvmeSmartLog } from "./smart_log.ts";
export { NvmeStatusField } from "./status.ts";
