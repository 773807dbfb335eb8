import { simdEngine } from "base64-web-streams/engines";

const atStartUp = simdEngine();

export default () => ({ atStartUp: typeof atStartUp, inRequest: typeof simdEngine() });
