import { relay } from "../relay.js";

export const runtime = "edge";

export const POST = relay;
