import { describeFaults } from "./faults.js";
import { hasMpi } from "./jobs.js";

describeFaults("threads", true);
describeFaults("mpi", hasMpi);
