import { relay } from "../relay.js";

export const runtime = "nodejs";

export const POST = relay;
