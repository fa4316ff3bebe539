import { get } from "./api.js";

const POLL_MS = 500;
const IDLE_POLL_MS = 5000;

/** Every instance looks for an owed build once a second, so one that nobody works on for longer has failed. */
const STALLED_AFTER_POLLS = 8;

/**
 * Tells a page for staff, at first and at every change, whether a new model is "building", its build has "stalled", or
 * the newest is "serving". It ends with the signal.
 */
export async function watchModel(signal, onState) {
  let state = null;
  let idle = 0;
  while (!signal.aborted) {
    const model = document.hidden ? null : await get("model").catch(() => null);
    if (model && !signal.aborted) {
      idle = model.building && !model.build_running ? idle + 1 : 0;
      const waiting = idle > STALLED_AFTER_POLLS ? "stalled" : "building";
      const before = state;
      state = model.building ? waiting : "serving";
      if (state !== before) {
        onState(state, model);
      }
    }
    await new Promise((resolve) => setTimeout(resolve, state === "building" ? POLL_MS : IDLE_POLL_MS));
  }
}
