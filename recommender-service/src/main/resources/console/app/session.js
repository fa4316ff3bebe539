import { toast } from "../ui/toast.js";
import { get, onUnauthorized, prove, remove, useCsrfToken } from "./api.js";
import { roleOf } from "./roles.js";

const ROUTE = "auth/session";

let current = null;
let renewing = false;
let changed = () => {};

export const session = () => current;
const hasRole = (...roles) => current?.roles.some((role) => roles.includes(role)) ?? false;
export const isAdmin = () => hasRole("admin");
export const canEdit = () => hasRole("admin", "editor");
export const isStaff = () => hasRole("admin", "editor", "viewer");
export const ownRole = () => roleOf(current.roles);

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

/** An administrator may have changed the user's role, or another tab may have signed in anew. */
export async function refreshSession() {
  const before = current;
  const next = before && (await get(ROUTE).catch(() => null));
  if (next && current === before) {
    renew(next);
  }
}

/** A new password ends all sessions, so this tab signs in again with it, and keeps its page as it is. */
export async function staySignedIn(password, change) {
  const { email } = current.account;
  renewing = true;
  try {
    await change();
    await prove(ROUTE, { email, password }).then(renew, () => adopt(null));
  } finally {
    renewing = false;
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

/** Draws the page again only if it may have to look different. */
function renew(next) {
  if (next.user_id === current?.user_id && next.roles.join() === current.roles.join()) {
    current = next;
    useCsrfToken(next.csrf_token);
  } else {
    adopt(next);
  }
}

function adopt(next) {
  current = next;
  useCsrfToken(next?.csrf_token);
  changed();
}

onUnauthorized(() => {
  if (current && !renewing) {
    toast("Your session has ended. Please sign in again.");
    adopt(null);
  }
});
