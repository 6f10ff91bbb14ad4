/** A cell on show, or an exercise's, which has no source. One that `needs` a package cannot run. */
export interface BookCell { key: string; source: string; id?: string; exercise?: string; needs?: string }

export interface Chapter {
  name: string;
  setUp: string;
  cells: BookCell[];
  notebook: string;
  placeholder: { site: string; note: string };
}

/** What the browser keeps of a cell. `id` is the cell's in the notebook. */
export interface Work { text: string; id?: string; stopped?: boolean }

export interface Request { place: number; source: string; needs?: string }

export interface Output { kind: "stdout" | "stderr" | "value" | "html" | "latex" | "cut"; text: string }
export interface Place { cell: number; line: number; code: string }
export interface Failure { name: string; text: string; places: Place[]; needs: string | null }

export type Progress =
  | { kind: "waiting" | "starting" | "stalled" | "running" | "above" }
  | { kind: "downloading"; what: string; bytes: number; total: number };

/** All that the cell should now show. The first comes as the cell begins. */
export interface Outputs { kind: "outputs"; outputs: Output[] }

/** After any but "done", Python has ended. */
export interface Ending {
  kind: "done" | "stopped" | "restarted" | "retry" | "unfetched" | "crashed";
  error?: Failure | null;
  pasted?: boolean;
}

export type Message = Progress | Outputs | { kind: "ended"; ending: Ending };

declare global {
  interface Window {
    MathJax?: {
      typesetPromise?(elements: Element[]): Promise<void>;
      typesetClear?(elements: Element[]): void;
    };
  }
}
