// Which options are valid. The build checks annotations by these, and start-up checks what the build could not.
import { flagOption, functionOption, textOption } from "../environment/annotation-options.js";

export const observedOptions = { name: textOption, attributes: functionOption };

export const observationOptions = { pointcut: textOption, transactions: flagOption, startup: flagOption };
