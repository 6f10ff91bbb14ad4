// Clean a pasted session, whose old output would otherwise run as code and pass for the answer.

const PROMPT = /^\s*(?:>>>|In\s\[[\d\s]*\]:)\s?/;
const CONTINUATION = /^\s*\.{3,}:?(?:\s|$)/;

/**
 * The code without its prompts, and the rest as comments. Undefined, unless it begins with a prompt.
 * @param {string} text
 */
export function withoutPrompts(text) {
  const lines = text.split(/\r\n?|\n/);
  if (!PROMPT.test(lines.find((line) => /^\s*[^\s#]/.test(line)) ?? "")) return undefined;
  let isCode = false;
  return lines.map((line) => {
    const prompt = PROMPT.exec(line) ?? (isCode ? CONTINUATION.exec(line) : null);
    isCode = prompt !== null;
    if (prompt) return line.slice(prompt[0].length);
    return /^\s*(#|$)/.test(line) ? line.trim() : `# ${line}`;
  });
}
