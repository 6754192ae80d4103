// A proof whose steps explain themselves, or a model's tables.

import { element } from "./dom";

/** A browser takes seconds to lay out more. */
const MOST_CHARACTERS = 3_000_000;
const HINT = "Point at a step, or use ↓ and ↑, to see what it cites and what it rewrites.";

/** `html` is the library's, which has escaped all of the user's text. */
export function certificate(html: string): HTMLElement {
  if (html.length > MOST_CHARACTERS) return element("p", "", "This is too long to show here.");
  const view = element("div", "certificate");
  view.innerHTML = html;
  const text = view.querySelector("pre");
  if (text) text.tabIndex = 0;
  const steps = [...view.querySelectorAll<HTMLElement>(".step")];
  if (text && steps.length > 0) view.append(explain(text, steps));
  return view;
}

/** Returns the box that shows what the step in hand cites. */
function explain(text: HTMLElement, steps: HTMLElement[]) {
  const [box, cited] = [element("div", "cited", HINT), steps.map((step) => step.title)];
  box.ariaLive = "polite";
  steps.forEach((step) => step.removeAttribute("title"));
  let current = -1;
  const choose = (index: number) => {
    for (const [at, isOn] of [
      [current, false],
      [index, true],
    ] as const) {
      steps[at]?.classList.toggle("chosen", isOn);
      steps[at]?.previousElementSibling?.classList.toggle("rewritten", isOn);
    }
    current = index;
    box.textContent = cited[index] ?? HINT;
  };
  // Scrolling under a pointer at rest is no move, so it does not undo a choice by key.
  text.onpointermove = text.onpointerdown = ({ target }) => {
    const step = (target as Element).closest<HTMLElement>(".step");
    if (step && step !== steps[current]) choose(steps.indexOf(step));
  };
  text.onkeydown = (event) => {
    const next = current + Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
    if (next === current || !steps[next]) return;
    event.preventDefault();
    choose(next);
    steps[next].scrollIntoView({ block: "center" });
  };
  return box;
}
