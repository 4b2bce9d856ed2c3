import { watchDeliveries } from "../context/publishing.js";

export const publishing = {
  set around(watch: Parameters<typeof watchDeliveries>[0]) {
    watchDeliveries(watch);
  },
};
