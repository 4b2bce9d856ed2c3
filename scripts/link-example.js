// Lets examples/bank import "weftly" from this checkout, as `npm install` there would. Its other packages are ours.
import fs from "node:fs";
import path from "node:path";

const repository = path.join(import.meta.dirname, "..");
const link = path.join(repository, "examples/bank/node_modules/weftly");

// A link that was copied along with the checkout would lead to the old one.
if (!fs.existsSync(link) || fs.realpathSync(link) !== fs.realpathSync(repository)) {
  fs.rmSync(link, { recursive: true, force: true });
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(path.relative(path.dirname(link), repository), link, "junction");
}
