export type Request = { kind: "solve"; size: number } | { kind: "stop" };

export type Reply =
  | { kind: "better"; marks: number[] }
  | { kind: "progress"; nodes: number }
  | { kind: "done"; complete: boolean; length: number | undefined };
