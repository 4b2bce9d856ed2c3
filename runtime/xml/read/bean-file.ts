import type { Location } from "./files.js";
import { readPropertiesFiles } from "./properties-file.js";
import { readXmlFiles, type Reading } from "./xml-file.js";

/** Reads the files at a location, in the format that its extension shows. A plain path starts from `folder`. */
export function readBeanFile(reading: Reading, location: Location, folder: string): void {
  (/\.properties$/i.test(location.text) ? readPropertiesFiles : readXmlFiles)(reading, location, folder);
}
