import { toast } from "../ui/toast.js";
import { get, onUnauthorized, prove, remove, useCsrfToken } from "./api.js";

const ROUTE = "auth/session";

let current = null;
let changed = () => {};

export const session = () => current;
const hasRole = (...roles) => current?.roles.some((role) => roles.includes(role)) ?? false;
export const isAdmin = () => hasRole("admin");
export const canEdit = () => hasRole("admin", "editor");
export const isStaff = () => hasRole("admin", "editor", "viewer");

export function onSessionChange(listener) {
  changed = listener;
}

export async function restoreSession() {
  try {
    adopt(await get(ROUTE));
  } catch (failure) {
    if (failure.status !== 401) {
      throw failure;
    }
  }
}

/** @param proof an email with a password or a mailed code, or the token of a sign-in link */
export async function signIn(proof, destination = location.hash) {
  const opened = await prove(ROUTE, proof);
  history.replaceState(null, "", destination);
  adopt(opened);
}

export async function signOut() {
  const providerUrl = current.sign_out_url;
  await remove(ROUTE);
  adopt(null);
  if (providerUrl) {
    location.assign(providerUrl);
  }
}

/** For when the server has ended the session as a side effect, as a password reset does. */
export function forgetSession() {
  current = null;
  useCsrfToken(null);
}

function adopt(next) {
  current = next;
  useCsrfToken(next?.csrf_token);
  changed();
}

onUnauthorized(() => {
  if (current) {
    toast("Your session has ended. Please sign in again.");
    adopt(null);
  }
});
