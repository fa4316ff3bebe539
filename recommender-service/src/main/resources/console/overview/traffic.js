import { get, path } from "../app/api.js";
import { toast } from "../ui/toast.js";

const DURATION_MS = 30_000;
const MAX_PAUSE_MS = 60;
const USERS = 200;

/** Asks for real users' recommendations for half a minute, so that a quiet server has something to chart. */
export async function sendSampleTraffic(signal) {
  const { items } = await get("users", { limit: USERS });
  const users = items.length > 0 ? items.map((user) => user.user_id) : ["visitor"];
  const end = performance.now() + DURATION_MS;
  toast("Asking for recommendations for 30 seconds. Nothing is stored.");
  while (performance.now() < end && !signal.aborted) {
    // Squaring makes some users come back often, as real ones do.
    const user = users[Math.floor(Math.random() ** 2 * users.length)];
    await get(path`recommend/${user}`);
    await new Promise((resolve) => setTimeout(resolve, Math.random() * MAX_PAUSE_MS));
  }
}
