// Which options are valid. The build checks annotations by these, and start-up checks what the build could not.
import { durationOption, flagOption, functionOption } from "../environment/annotation-options.js";

const keyOptions = { key: functionOption, condition: functionOption };

export const cacheableOptions = { ...keyOptions, ttl: durationOption(), unless: functionOption };

export const putOptions = { ...cacheableOptions, readElsewhere: flagOption };

export const evictOptions = { ...keyOptions, allEntries: flagOption, readElsewhere: flagOption };
