// Evaluates to the function that freezes the page for a screenshot, or releases it.

import { setFrozen } from "../still.js";

export default setFrozen;
