/** The code blocks of a page, and the commands in them. */

export function codeBlocks(page: string) {
  return [...page.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, text]) => ({
    language,
    text,
    /** A block that starts with a file's name in a comment is that file. */
    fileName: /^(?:%|\/\/) ([\w/-]+\.\w+)\n/.exec(text)?.[1],
  }));
}

/** Each `$ command` of a console block, with what it prints. */
export function transcript(text: string) {
  return [...text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, output]) => ({
    command,
    output: output.trimEnd(),
  }));
}

/** In the output that a page shows, `…` stands for any text. */
export function outputPattern(shown: string) {
  const parts = shown.split("…").map((part) => part.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s");
}

/** As a shell splits them, given only single quotes. */
export function shellWords(command: string) {
  return [...command.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
}
