// Where questions come from: the examples, and links.

import { type Question, type Task, TASKS } from "./protocol";

/** The name and text of each file in `problems`, put in by the build. */
declare const EXAMPLES: [string, string][];

export const examples = new Map(EXAMPLES);
export const FIRST_EXAMPLE = "group-axioms.eq";

const DEFAULTS: Question = {
  text: "",
  task: "prove",
  ordering: "",
  precedence: "",
  terms: "",
  size: 3,
  seconds: 60,
};

export function ofExample(name: string): Question {
  const text = examples.get(name) ?? "";
  let task: Task = /^[#%] *Status|^goal/m.test(text) ? "prove" : "complete";
  if (name.startsWith("rules/")) task = "terminate";
  if (name === FIRST_EXAMPLE)
    return { ...DEFAULTS, text, task: "steps", terms: "i(i(a) * b) * i(a)" };
  return { ...DEFAULTS, text, task };
}

/** Links are kept, so their keys keep their meaning. */
export function toFragment(question: Question) {
  const keys = Object.keys(DEFAULTS) as (keyof Question)[];
  const stated = keys.filter((key) => key === "text" || question[key] !== DEFAULTS[key]);
  return `#${new URLSearchParams(stated.map((key) => [key, String(question[key])])).toString()}`;
}

/** The question, and the parts of the link that it does not follow. */
export function ofFragment(fragment: string) {
  const stated = new URLSearchParams(fragment.slice(1));
  const text = (key: keyof Question) => stated.get(key) ?? "";
  const number = (key: "size" | "seconds") =>
    /^\d+(\.\d+)?$/.test(text(key)) ? Number(text(key)) : DEFAULTS[key];
  if (!stated.has("text")) return undefined;
  const question: Question = {
    text: text("text"),
    task: TASKS.find((task) => task === text("task")) ?? "prove",
    ordering: ["kbo", "lpo"].find((kind) => kind === text("ordering")) ?? "",
    precedence: text("precedence"),
    terms: text("terms"),
    size: number("size"),
    seconds: number("seconds"),
  };
  const ignored = [...stated].filter(
    ([key, value]) => String(question[key as keyof Question]) !== value,
  );
  return { question, ignored: ignored.map(([key, value]) => `${key}=${value}`) };
}
