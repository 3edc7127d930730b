// Evaluates to the function that shifts the page's clock.

import { shiftClock } from "../clock.js";

export default shiftClock;
