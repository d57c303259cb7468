export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Strings become text, so a player's name can hold anything. */
export function make(tag: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** Runs an action, and shows why if the backend refuses it. */
export function attempt(action: () => Promise<unknown>): void {
  byId("notice").textContent = "";
  action().catch((error: Error) => {
    byId("notice").textContent = error.message;
  });
}

export function button(label: string, action: () => Promise<unknown>): HTMLElement {
  return Object.assign(make("button", label), { onclick: () => attempt(action) });
}
