// What the page asks of `web/wasm`, and what it hears.

export const TASKS = [
  "prove",
  "complete",
  "steps",
  "normalize",
  "models",
  "terminate",
  "confluence",
] as const;
export type Task = (typeof TASKS)[number];

export interface Question {
  text: string;
  task: Task;
  ordering: string;
  precedence: string;
  terms: string;
  size: number;
  seconds: number;
}

export interface Request extends Question {
  onlyRead: boolean;
}

/** Lines and characters count from 1. */
interface Place {
  line?: number | null;
  column?: number | null;
}

export type Note =
  | ({ type: "error"; text: string; message?: string } & Place)
  | ({ type: "warning"; message: string; help: string | null } & Place);

export interface Step {
  type: "step";
  rule: string;
  number: number | null;
  premises: number[];
  replaces: number | null;
  overlap: [string, string, string] | null;
  result: string;
  isRule: boolean;
  redundancy: string | null;
}

export interface Answer {
  type: "answer";
  index: number;
  goal: string;
  status: string;
  holds: boolean | null;
  summary: string;
  html: string;
}

export type Event =
  | Note
  | Step
  | Answer
  | { type: "progress"; counts: [string, number][] }
  | { type: "files"; index: number; tstp?: string; lean: string }
  | { type: "model"; html: string }
  | { type: "count"; count: number; isAll: boolean; hasGoal: boolean }
  | { type: "system"; kind: string; summary: string; text: string; isCut: boolean }
  | { type: "normal"; term: string; normal: string | null; lines: string[]; notes: string[] }
  | { type: "analysis"; verdict: string; argument: string }
  | { type: "done" };
