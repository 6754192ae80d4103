// Completion step by step: the equations E and the rules R, forwards and backwards.

import { button, element } from "./dom";
import type { Step } from "./protocol";

const MEANINGS: Record<string, string> = {
  Deduction: "Two rules rewrite one term. The results are equal, and this critical pair joins E.",
  Orientation: "One side of an equation is greater, so it moves to R as a rule.",
  Simplification: "Rules rewrite an equation of E.",
  Deletion: "An equation that says nothing new leaves E.",
  Composition: "Other rules rewrite the right side of a rule.",
  Collapse: "Another rule rewrites the left side of a rule, which goes back to E.",
};

const arrowed = (text: string) => text.replace(" -> ", " → ");

export class Steps {
  /** The axioms make the first state, and each other step the next. */
  private axioms: Step[] = [];
  private steps: Step[] = [];
  private isDue = false;
  private slider = Object.assign(element("input"), {
    type: "range",
    min: "0",
    max: "0",
    value: "0",
    ariaLabel: "Step",
  });
  private counter = element("span", "counter");
  private card = Object.assign(element("div", "inference"), { ariaLive: "polite" });
  private equations = element("ol", "equations");
  private rules = element("ol", "rules");
  readonly view = element("div", "steps");

  constructor() {
    const moves = { First: -Infinity, Back: -1, Next: 1, Last: Infinity };
    const buttons = Object.entries(moves).map(([label, by]) => button(label, () => this.move(by)));
    const set = (title: string, list: HTMLElement) =>
      element("section", "", element("h3", "", title), list);
    this.view.append(
      element("div", "row", ...buttons, this.slider, this.counter),
      this.card,
      element("div", "sets", set("Equations E", this.equations), set("Rules R", this.rules)),
    );
    this.slider.oninput = () => this.show();
  }

  move(by: number) {
    const wanted = this.slider.valueAsNumber + by;
    this.slider.valueAsNumber = Math.max(0, Math.min(this.steps.length, wanted));
    this.show();
  }

  add(step: Step) {
    (step.rule === "Axiom" && this.steps.length === 0 ? this.axioms : this.steps).push(step);
    if (!this.isDue) queueMicrotask(() => this.show());
    this.isDue = true;
  }

  private show() {
    this.isDue = false;
    this.slider.max = String(this.steps.length);
    const at = this.slider.valueAsNumber;
    const [step, members] = [this.steps[at - 1], new Map<number | null, Step>()];
    for (const done of [...this.axioms, ...this.steps.slice(0, at)]) {
      // What the last step uses up stays in sight, struck out.
      if (done !== step) members.delete(done.replaces);
      if (done.number !== null) members.set(done.number, done);
    }
    const item = (member: Step) => {
      let role = member.number !== null && step?.premises.includes(member.number) ? "premise" : "";
      if (member.number === step?.replaces) role = "gone";
      if (member === step) role = "new";
      const text = element(
        role === "gone" ? "del" : role === "new" ? "ins" : "span",
        "",
        arrowed(member.result),
      );
      return Object.assign(element("li", role, text), { value: member.number });
    };
    const all = [...members.values()];
    this.equations.replaceChildren(...all.filter((it) => !it.isRule).map(item));
    this.rules.replaceChildren(...all.filter((it) => it.isRule).map(item));
    this.counter.textContent = `Step ${at} of ${this.steps.length}`;
    this.card.replaceChildren(...describe(step));
  }
}

function describe(step: Step | undefined) {
  if (!step)
    return [element("h3", "", "Start"), element("p", "", "E holds the equations, and R is empty.")];
  const title = step.premises.length > 0 ? `${step.rule} (${step.premises.join(", ")})` : step.rule;
  const meaning = step.redundancy
    ? `An equation is redundant: ${step.redundancy}.`
    : MEANINGS[step.rule];
  const line = (label: string, ...text: (Node | string)[]) =>
    element("p", "", `${label} `, element("code", "", ...text));
  const overlap =
    step.overlap &&
    line("Overlap", step.overlap[0], element("mark", "", step.overlap[1]), step.overlap[2]);
  const result = line(step.number === null ? "Deleted" : "Result", arrowed(step.result));
  return [
    element("h3", "", title),
    element("p", "", meaning ?? ""),
    ...(overlap ? [overlap] : []),
    result,
  ];
}
