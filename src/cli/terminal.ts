/** What the commands print, and how they fail. */

export const SUCCESS = 0;
/** A fault in the input, or a relation that does not hold. */
export const FAILURE = 1;
export const WRONG_USAGE = 2;

/** Ends a command. Its message is for the user, who sees nothing else of it. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly status: number = FAILURE,
  ) {
    super(message);
  }
}

const CLEAR_LINE = "\r\x1b[K";
let progressIsShown = false;

function write(stream: NodeJS.WriteStream, text: string): void {
  clearProgress();
  stream.write(`${text}\n`);
}

let readerHasGone = false;

/** True once nobody reads standard output, as after `adlc solve … | head`. */
export function outputIsClosed(): boolean {
  return readerHasGone;
}

/** A reader that has seen enough is no fault and no success: the command's own status stands. */
export function outliveReaders(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(reportFailure(error));
    readerHasGone = true;
  });
  process.stderr.on("error", () => {});
}

export function print(text: string): void {
  write(process.stdout, text);
}

export function printError(text: string): void {
  write(process.stderr, text);
}

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && stream.hasColors();
}

/** Green for good news and red for bad, if standard output is a terminal. */
export function paintVerdict(good: boolean, text: string): string {
  return hasColour(process.stdout) ? `\x1b[${good ? 32 : 31}m${text}\x1b[0m` : text;
}

/** A line that the next one replaces. Only a terminal gets it. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  progressIsShown = true;
}

export function showCompiled(done: number, total: number): void {
  showProgress(`Compiled ${done} of ${total}`);
}

export function clearProgress(): void {
  if (progressIsShown) process.stderr.write(CLEAR_LINE);
  progressIsShown = false;
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EEXIST: "it is not a folder",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
};

export function describeFailure(thrown: unknown): string {
  const { message, code = "", path } = thrown as NodeJS.ErrnoException;
  const fileFault = path !== undefined && FILE_FAULTS[code];
  return fileFault ? `${path}: ${fileFault}` : (message ?? String(thrown));
}

/** Prints one line, never a stack trace, and gives the exit status. */
export function reportFailure(thrown: unknown): number {
  printError(`adlc: ${describeFailure(thrown)}`);
  return thrown instanceof CommandError ? thrown.status : FAILURE;
}
