// Gives the source what the build would have written into it.
import { cachedKernels } from "../../../.config/kernels.js";

globalThis.KERNELS_BINARY = await cachedKernels();
