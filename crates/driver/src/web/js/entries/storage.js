// Evaluates to the functions that read and write the page's storage.

import { readStorage, writeStorage } from "../storage.js";

export default { read: readStorage, write: writeStorage };
