// Evaluates to the function that starts the recorder.

import { record } from "../recorder.js";

export default record;
