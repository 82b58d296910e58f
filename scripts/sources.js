// Prints the C++ files for binding.gyp.

import { writeUnits } from "./units.js";

console.log(writeUnits("unity").join("\n"));
