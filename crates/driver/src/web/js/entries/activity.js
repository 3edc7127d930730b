// Starts tracking a frame's activity. It is preloaded, so the window's built-ins are still the browser's.

import { trackActivity } from "../activity.js";

export default trackActivity(window, window);
