const NAME = "questkeep.key";

// Session storage ends with the tab, and no other tab can read it.
export const storedKey = (): string | null => sessionStorage.getItem(NAME);
export const storeKey = (key: string): void => sessionStorage.setItem(NAME, key);
export const forgetKey = (): void => sessionStorage.removeItem(NAME);

/** For the link that `dev` prints. The key is taken out of the address bar. */
export function takeKeyFromLink(): void {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  if (!key) return;
  storeKey(key);
  history.replaceState(null, "", location.pathname);
}
