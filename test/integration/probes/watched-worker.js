import worker from "../../../examples/worker.js";
import { watchingBucket } from "../../support/watching-bucket.js";

export default watchingBucket(worker);
