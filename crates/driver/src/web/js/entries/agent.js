// Installs the agent, and evaluates to its entry point.

import { install } from "../agent.js";

export default install();
