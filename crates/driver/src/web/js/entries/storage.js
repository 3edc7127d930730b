// Evaluates to the functions that read and write the page's storage.

import { read, write } from "../storage.js";

export default { read, write };
