// Evaluates to the function that checks the browser's locale, time zone and colour scheme.

import { firstIgnoredSetting } from "../profile.js";

export default firstIgnoredSetting;
