// Making elements. A string is always text.

type Child = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className = "",
  ...children: Child[]
) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, act: () => void) {
  return Object.assign(element("button", "", label), { type: "button", onclick: act });
}

export function find<T extends Element>(selector: string, kind: new () => T): T {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

export function download(label: string, name: string, text: string) {
  return button(label, () => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    Object.assign(element("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

/** Text that keeps its lines, and that the keyboard can scroll. */
export function lines(text: string) {
  return Object.assign(element("pre", "", text), { tabIndex: 0 });
}
